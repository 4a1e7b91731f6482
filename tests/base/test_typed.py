import pytest

from lexgp_core import DataError
from lexgp_core.base.language import speaking
from lexgp_core.base.text import amount, exactly
from lexgp_core.base.typed import Ambiguous, Quantity

PER_CENT, FUNDING = Quantity(), Quantity(["k€"], usual=361_156, least=0)


@pytest.mark.parametrize("code", ["en", "es"])
@pytest.mark.parametrize(
    ("quantity", "text", "value"),
    [
        (PER_CENT, "23,4", 23.4),
        (PER_CENT, "23.4", 23.4),
        (PER_CENT, "-2,5", -2.5),
        (PER_CENT, " −3\u00a0% ", -3),
        (PER_CENT, "+0,125%", 0.125),
        (PER_CENT, "5.", 5),
        (FUNDING, "1.300.000", 1_300_000),
        (FUNDING, "300,000.5 K€", 300_000.5),
        (FUNDING, "300 000", 300_000),
    ],
)
def test_what_can_mean_one_thing_only(code, quantity, text, value):
    with speaking(code):
        assert quantity.read(text) == value


@pytest.mark.parametrize("code", ["en", "es"])
def test_a_figure_reads_back_as_the_page_prints_it(code):
    with speaking(code):
        assert FUNDING.read(amount(300_000, "k€")) == 300_000
        assert PER_CENT.read(exactly(-1.125)) == -1.125


@pytest.mark.parametrize(
    ("code", "quantity", "text", "readings"),
    [
        ("en", FUNDING, "300.000", [300, 300_000]),
        ("es", FUNDING, "300,000", [300, 300_000]),
        ("en", PER_CENT, "1,250", [1250, 1.25]),
        ("es", PER_CENT, "-1.250", [-1250, -1.25]),
        ("en", Quantity(["k€"], usual=200), "90%", [180, 90]),
    ],
)
def test_what_could_mean_two_is_asked(code, quantity, text, readings):
    with speaking(code), pytest.raises(Ambiguous) as asked:
        quantity.read(text)
    assert asked.value.readings == pytest.approx(readings)


@pytest.mark.parametrize(
    ("quantity", "text", "message"),
    [
        (PER_CENT, "ten", "is not a number"),
        (PER_CENT, "1,2,3", "is not a number"),
        (PER_CENT, "nan", "is not a number"),
        (PER_CENT, "9" * 500, "is not a number"),
        (FUNDING, "300k", "is not the unit"),
        (FUNDING, "300 €", "is not the unit"),
        (FUNDING, "€300", "is not the unit"),
        (FUNDING, "-1", "Type 0 or more"),
        (Quantity(most=100), "101", "Type 100 or less"),
        (Quantity(is_whole=True), "2,5", "whole number"),
    ],
)
def test_what_is_refused(quantity, text, message):
    with pytest.raises(DataError, match=message):
        quantity.read(text)
