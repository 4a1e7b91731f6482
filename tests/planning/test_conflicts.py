import re
import tomllib

import pandas as pd
import pytest

from lexgp_core import DataError, OptimisationError, Scenario, allocate
from lexgp_core.base.language import LANGUAGES, speaking
from lexgp_core.base.typed import Quantity
from tests.made_up import CLASHING, random_case
from tests.reference import NoPlan, Reference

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

    nearest = float(re.search(r"works is (\S+\d)", message)[1])
    plan = allocate(sample.table, own(scenario, "UGR", variable, **{key: nearest}))
    assert plan.targets.loc["UGR", variable] == pytest.approx(nearest, rel=1e-5)
    beyond = nearest * (1.0001 if key == "min" else 0.9999)
    with pytest.raises(OptimisationError):
        allocate(sample.table, own(scenario, "UGR", variable, **{key: beyond}))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("today", "key", "typed", "offered"),
    [
        (300.17, "min", 300.1704, "300.17"),
        (300.1696, "min", 300.17, "300.1690"),
        (300.1704, "max", 300.17, "300.1710"),
        (1.234, "min", 2, "1.2340"),
        (1234567.891, "max", 5, "1234567.9"),
        (3000, "min", 3001, "3000"),
    ],
)
def test_the_value_offered_can_be_pasted_into_a_file_or_a_box(language, today, key, typed, offered):
    frame = pd.DataFrame({"x": [today, 2 * today], "y": [1, 3]}, ["A", "B"])
    roles = {"x": {"role": "input"}, "y": {"role": "output"}}
    held = Scenario.from_dict({"variables": roles, "units": {"A": {"hold": True}}})
    with speaking(language):
        with pytest.raises(OptimisationError) as raised:
            allocate(frame, own(held, "A", "x", **{key: typed}))
        assert str(raised.value).endswith(f" {offered}.")
        in_a_box = Quantity(usual=today, least=0).read(offered)
    assert in_a_box == tomllib.loads(f"value = {offered}")["value"] != typed
    plan = allocate(frame, own(held, "A", "x", **{key: in_a_box}))
    assert plan.targets.loc["A", "x"] == pytest.approx(today)


def test_every_conflict_is_listed(sample):
    scenario = own(sample.scenario.edit("units", "UB", hold=True), "UB", min=300_000)
    with pytest.raises(OptimisationError) as raised:
        allocate(sample.table, own(scenario, "US", min=310_000, max=300_000))
    assert "UB cannot have a minimum of 300,000 k€" in str(raised.value)
    assert "it is held as it is today. The nearest minimum that works is 294476.78" in str(
        raised.value
    )
    assert "its minimum is above its maximum" in str(raised.value)


def test_values_that_work_only_together_say_so(sample):
    crossed = sample.scenario.edit("units", "UGR", "variables", "Publications", min=4000, max=3000)
    with pytest.raises(OptimisationError, match=r"(?s)minimum.*maximum.*work together"):
        allocate(sample.table, crossed)


def test_a_bound_that_only_wang_cannot_meet(sample):
    scenario = own(sample.scenario, "UGR", min=600_000)
    assert allocate(sample.table, scenario).targets.loc["UGR", FUNDING] == 600_000
    with pytest.raises(OptimisationError, match="This method's own rules"):
        allocate(sample.table, scenario, "wang")


@pytest.mark.parametrize("seed", CLASHING)
def test_limits_per_head_that_clash_are_named_and_the_values_offered_work(seed):
    frame, settings = random_case(seed, controls=seed % 3 > 0, sharing=True)
    with pytest.raises(NoPlan):
        Reference(frame, settings).solve()
    with pytest.raises(OptimisationError, match="per head") as raised:
        allocate(frame, scenario := Scenario.from_dict(settings))
    message = str(raised.value)
    for name, limit, value in re.findall(r'for "(\w+)" per head.* A (\w+) of (\S+) works', message):
        scenario = scenario.edit(
            "variables", name, **{"min_per" if limit == "floor" else "max_per": float(value)}
        )
    assert allocate(frame, scenario).unattainable == []


@pytest.mark.parametrize(
    ("section", "keys", "cause"),
    [
        (("units", "UNIOVI"), {"hold": True}, "UNIOVI (it is held as it is today)"),
        (("variables", FUNDING), {"max_rise_pct": 1}, "(the largest rise allowed is 1%)"),
        (("variables", FUNDING), {"max_per": 5}, "(the ceiling per head is lower)"),
        (
            ("units", "UNIOVI", "variables", FUNDING),
            {"max": 100_000},
            "UNIOVI (its minimum is above its maximum)",
        ),
    ],
)
def test_a_floor_names_what_it_clashes_with(sample, section, keys, cause):
    floor = sample.scenario.edit("variables", FUNDING, per="students", min_per=9)
    with pytest.raises(OptimisationError, match='The floor of 9 k€ for "Public funding"') as raised:
        allocate(sample.table, floor.edit(*section, **keys))
    assert cause in str(raised.value)


def test_a_limit_per_head_needs_a_fixed_variable(sample):
    with pytest.raises(DataError, match="has a limit per head, and no per"):
        sample.scenario.edit("variables", FUNDING, min_per=9)
    with pytest.raises(DataError, match='"Publications", which is not a fixed variable'):
        allocate(sample.table, sample.scenario.edit("variables", FUNDING, per="Publications"))
