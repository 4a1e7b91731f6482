import math

import pytest

from lexgp_core.base.numbers import parse
from lexgp_core.tables.reading import ChoiceNeeded
from tests.tables.reading.files import figures, read


@pytest.mark.parametrize(
    ("typed", "mark", "value"),
    [
        ("1.729,1", ",", 1729.1),
        ("1,729.1", ".", 1729.1),
        ("1 729,1", ",", 1729.1),
        ("1\u202f729", ",", 1729),
        ("12,34,567", ".", 1234567),
        ("4.65E7", ".", 46500000),
        ("4,65e-2", ",", 0.0465),
        (".07", ".", 0.07),
        ("12 €", ",", 12),
        ("-$1,200", ".", -1200),
        ("(300)", ".", -300),
        ("−5", ".", -5),
        ("5-", ".", -5),
        ("'12", ".", 12),
        ('="12"', ".", 12),
    ],
)
def test_a_number(typed, mark, value):
    assert parse(typed, mark) == value


@pytest.mark.parametrize(
    "typed",
    ["1,5", "0,123", "12 34", "1.2.3", "12²", "123*", "2019-20", "1e999", "inf", "<5", "3k"],
)
def test_no_number(typed):
    assert math.isnan(parse(typed, "."))


def test_one_cell_anywhere_settles_the_decimal_mark():
    assert figures(read("U;a;b\nA;1.234;5\nB;2.500;6,5")) == {"A": [1234, 5], "B": [2500, 6.5]}
    assert figures(read("U;a;b\nA;1.234;5\nB;2.500;6.5")) == {"A": [1.234, 5], "B": [2.5, 6.5]}


@pytest.mark.parametrize("text", ["U;a;b\nA;1.234;5\nB;2.500;6", "U;a;b\nA;1.234;5,5\nB;2.500;6.5"])
def test_an_open_decimal_mark_is_asked(text):
    with pytest.raises(ChoiceNeeded, match=r"1\.234 in row 2.*--decimal"):
        read(text)
    assert [figures(read(text, decimal=mark))["A"][0] for mark in ".,"] == [1.234, 1234]


def test_codes_have_no_say_in_the_decimal_mark():
    with pytest.raises(ChoiceNeeded):
        read("Code;a\n1.1;1.234\n1.2;2.500")


def test_a_column_settled_by_another_gets_a_note_or_is_asked_if_it_looks_like_thousands():
    text = "U;Code;Staff\nA;1.1;1.842\nB;1.2;2.244\n"
    assert '"Staff", 1.842 was read as a decimal' in read(text).notes[0]
    with pytest.raises(ChoiceNeeded, match=r"1\.842 in row 2"):
        read(text + "C;1.3;841")
