"""A clean table, dressed in any mix of the ways that offices have, reads back the same."""

import csv
import io

import numpy as np
import pytest

from tests.tables.reading.files import figures, read, xlsx

TOWNS = "Alder Birch Cedar Dunmore Elmley Fenwick Garth Holt Ingle Jarrow Kelso Lynn Marsh Nairn"
MEASURES = ["Staff", "Budget", "Graduates", "Papers"]


def clean_table(random):
    names = random.permutation(TOWNS.split())[: random.integers(6, 15)].tolist()
    names = sorted(names) if random.random() < 0.5 else names
    count = random.integers(2, 5)
    return {name: random.integers(20, 9000, count).tolist() for name in names}, MEASURES[:count]


def dressed(random, table, measures):
    """The file, and the choices that it needs."""

    def some(chance=0.35):
        return random.random() < chance

    def figure(value):
        return (
            f"{value}{random.choice([' p', '*', ' (a)', '[2]', '†'])}"
            if marks and some(0.2)
            else value
        )

    marks, leaders, choices = some(), " ......" * some(), {}
    rows = [(name + leaders, values) for name, values in table.items()]
    if some():
        total = "Total", np.sum(list(table.values()), axis=0).tolist()
        rows = [total, *rows] if some(0.5) else [*rows, total]
    years = {"2023": 0, "2022": 7} if some(0.4) else {"": 0}
    shape = random.choice(["wide", "long", "nested", "turned"])
    if shape in ("nested", "turned"):
        years = {"": 0}
    if len(years) > 1:
        choices["year"] = "2023"

    if shape == "wide":
        remark = ["Pupils, total"] * some()
        lines = [["School", *["Indicator"] * len(remark), *measures]]
        for year, shift in years.items():
            lines += [[year]] * bool(year)
            lines += [
                [name, *remark, *(figure(v + shift) for v in values)] for name, values in rows
            ]
        if some() and len(years) == 1:
            lines += [[], ["Weights", *[""] * len(remark), *[0.003] * len(measures)]]
    elif shape == "long":
        lines = [
            [name, *[year] * bool(year), measure, figure(value + shift)]
            for year, shift in years.items()
            for name, values in rows
            for measure, value in zip(measures, values, strict=True)
        ]
        lines = [["School", *["Year"] * (len(years) > 1), "Measure", "Value"], *lines]
    elif shape == "nested":
        lines = [["School", "Value"]]
        for name, values in rows:
            lines += [
                [name],
                *([f"  {m}", figure(v)] for m, v in zip(measures, values, strict=True)),
            ]
    else:
        columns = (
            [measure, *(figure(values[q]) for _name, values in rows)]
            for q, measure in enumerate(measures)
        )
        lines = [["", *(name.removesuffix(leaders) for name, _values in rows)], *columns]
        choices["units_in_columns"] = True

    lines = [["Table 4. Schools"], []] * some() + lines
    lines += [["__________"]] * some() + [
        ["Figures are as of 31 December."],
        ["* Estimated"],
    ] * some()
    if some(0.15):
        return xlsx({"t": lines}), choices
    csv.writer(text := io.StringIO(), delimiter=random.choice(list(",;\t"))).writerows(lines)
    if some(0.15) and not text.getvalue().count("\t"):
        whole, text = text.getvalue().splitlines(), io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows([line] for line in whole)
    return text.getvalue(), choices


@pytest.mark.parametrize("seed", range(150))
def test_it_reads_back_the_same(seed):
    random = np.random.default_rng(seed)
    table, measures = clean_table(random)
    content, choices = dressed(random, table, measures)
    found = read(content, **choices)
    assert found.units == list(table)
    assert found.numbers[measures].to_numpy().tolist() == list(table.values())


@pytest.mark.parametrize("seed", range(60))
def test_no_unit_is_lost_for_equalling_the_sum_of_its_neighbours(seed):
    random = np.random.default_rng(seed)
    names = random.permutation(TOWNS.split())[: random.integers(6, 15)].tolist()
    values = random.integers(5, 900, (len(names), 2))
    row = random.integers(2, len(names))
    values[row] = values[row - 1] + values[row - 2]
    lines = [f"{name},{a},{b}" for name, (a, b) in zip(names, values, strict=True)]
    assert list(figures(read("\n".join(["School,a,b", *lines])))) == names
