"""A table written in a random dialect reads back as it was."""

import csv
import io
import random

import pytest

from tests.tables.reading.files import figures, ods, read, xls, xlsx

NAMES = [
    "001",
    "NA",
    "Cádiz",
    "A, B",
    "x;y",
    'The "Old" one',
    "=1+1",
    "Total Fitness",
    "1e5",
    "Media",
]
HEADINGS = ["Centro", "Plantilla", "Gasto (€)", "Años, suma"]


def made_up(chance):
    names = chance.sample(NAMES, 4) + [f"Unit {r}" for r in range(chance.randint(4, 25))]
    chance.shuffle(names)
    return {
        name: [
            chance.randint(900, 5000),
            chance.randint(10**8, 10**9) / 100,
            chance.randint(90, 999) / 10,
        ]
        for name in names
    }


def laid_out(chance, table, write):
    rows = [[name, *map(write, values)] for name, values in table.items()]
    total = [write(round(sum(column), 2)) for column in zip(*table.values(), strict=True)]
    if label := chance.choice([None, "Total", "TOTAL GENERAL", "España", ""]):
        rows.insert(chance.choice([0, len(rows)]), [label, *total])
    if chance.random() < 0.3:
        rows.insert(3, [])
    above = chance.choice([[], [["Informe 2024"]], [["Informe"], ["Año:", "2024"], []]])
    below = chance.choice([[], [["Fuente: INE"]], [[], ["(1) Provisional"], ["Revised in May"]]])
    left, gap = [""] * chance.choice([0, 0, 2]), [""] * chance.choice([0, 0, 1])
    padded = ([*row, "", "", "", ""][:4] for row in [*above, HEADINGS, *rows, *below])
    return [[*left, *row[:2], *gap, *row[2:]] for row in padded]


def number_writer(chance):
    decimal, group = chance.choice([".", ".,", ". ", ",", ",.", ", ", ",\u00a0", ".'"]).ljust(
        2, "_"
    )
    pattern = chance.choice(["{}", "{}", "{} €", "${}", " {} "])
    marks = str.maketrans({".": decimal, ",": group.strip("_")})
    return lambda value: pattern.format(f"{value:,}".translate(marks))


@pytest.mark.parametrize("seed", range(150))
def test_text(seed):
    chance = random.Random(seed)
    table, separator = made_up(chance), chance.choice(",;\t|")
    text = io.StringIO(newline="")
    end = chance.choice(["\n", "\r\n", "\r"])
    if chance.random() < 0.15:
        text.write(f"sep={separator}{end}")
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting)
    writer.writerows(laid_out(chance, table, number_writer(chance)))
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    found = read(text.getvalue().encode(encoding))
    assert found.text.columns.tolist() == HEADINGS
    assert figures(found) == table


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize("seed", range(15))
def test_workbooks(seed, write):
    chance = random.Random(seed)
    table, as_text = made_up(chance), number_writer(chance)
    rows = laid_out(chance, table, lambda value: as_text(value) if chance.random() < 0.4 else value)
    found = read(write({"Notes": [["Read me first."]], "Data": rows}))
    assert figures(found) == table
    assert (
        found.digest
        == read(xlsx({"Clean": [HEADINGS, *([n, *v] for n, v in table.items())]})).digest
    )
