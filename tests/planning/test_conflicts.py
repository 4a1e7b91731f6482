import re

import pytest

from lexgp_core import OptimisationError, allocate

FUNDING = "Public funding"


def own(scenario, unit, variable=FUNDING, **bounds):
    return scenario.edit("units", unit, "variables", variable, **bounds)


@pytest.mark.parametrize(
    ("limits", "variable", "key", "typed", "cause"),
    [
        ({"max_rise_pct": 5}, FUNDING, "min", 400_000, "the largest rise allowed is 5%"),
        ({"max_cut_pct": 5}, FUNDING, "max", 200_000, "the largest cut allowed is 5%"),
        ({}, FUNDING, "max", 1000, "no mix of today's universities achieves that"),
        ({}, "Publications", "min", 9000, "no mix of today's universities achieves that"),
        (
            {"group_max_rise_pct": 1, "max_cut_pct": 2},
            FUNDING,
            "min",
            500_000,
            "the total of Andalucía may rise by 1% at most",
        ),
    ],
)
def test_the_nearest_value_works_and_one_beyond_it_does_not(
    sample, limits, variable, key, typed, cause
):
    scenario = sample.scenario.edit("variables", variable, **limits)
    with pytest.raises(OptimisationError) as raised:
        allocate(sample.table, own(scenario, "UGR", variable, **{key: typed}))
    message = str(raised.value)
    assert message.startswith("UGR cannot have")
    assert variable in message
    assert cause in message

    nearest = float(re.search(r"works is ([\d,]+(\.\d+)?)", message)[1].replace(",", ""))
    plan = allocate(sample.table, own(scenario, "UGR", variable, **{key: nearest}))
    assert plan.targets.loc["UGR", variable] == pytest.approx(nearest, rel=1e-5)
    beyond = nearest * (1.0001 if key == "min" else 0.9999)
    with pytest.raises(OptimisationError):
        allocate(sample.table, own(scenario, "UGR", variable, **{key: beyond}))


def test_every_conflict_is_listed(sample):
    scenario = own(sample.scenario.edit("units", "UB", hold=True), "UB", min=300_000)
    with pytest.raises(OptimisationError) as raised:
        allocate(sample.table, own(scenario, "US", min=310_000, max=300_000))
    assert "UB cannot have a minimum of 300,000 k€" in str(raised.value)
    assert "it is held as it is today. The nearest minimum that works is 294,476.78" in str(
        raised.value
    )
    assert "its minimum is above its maximum" in str(raised.value)


def test_a_bound_that_only_wang_cannot_meet(sample):
    scenario = own(sample.scenario, "UGR", min=600_000)
    assert allocate(sample.table, scenario).targets.loc["UGR", FUNDING] == 600_000
    with pytest.raises(OptimisationError, match="This method's own rules"):
        allocate(sample.table, scenario, "wang")
