"""Steps that bring a table of another shape to a row for each unit, or each unit and label."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from lexgp_core.base.language import N_, _
from lexgp_core.base.numbers import holds_figures, is_number, is_word
from lexgp_core.base.text import fold, listing, quoted
from lexgp_core.tables.reading.body import Body, rows_named, unused_heading
from lexgp_core.tables.reading.choices import ChoiceNeeded
from lexgp_core.tables.reading.grid import check_columns
from lexgp_core.tables.reading.totals import called_total
from lexgp_core.tables.vocabulary import (
    YEAR,
    guessed_role,
    is_category,
    names_categories,
    names_codes,
)

SECTION = "Section"


def one_of_tables_side_by_side(body: Body) -> Body:
    """A second column of names starts a second table. It may carry the list on, or hold other
    figures for the same units in another order. Any other is left out."""
    columns = body.cells.columns.tolist()
    starts = [columns.index(c) for c in body.labels if _starts_a_table(body, c)]
    if not starts:
        return body
    blocks = [
        _block(body, columns[a:b]) for a, b in zip([0, *starts], [*starts, None], strict=True)
    ]
    if all(block.iloc[:, 0].equals(blocks[0].iloc[:, 0]) for block in blocks):
        return body
    table, numeric = blocks[0], {_bare(column) for column in body.numeric}
    for start, block in zip(starts, blocks[1:], strict=True):
        names, known = (frame.iloc[:, 0].astype(str).map(fold) for frame in (block, table))
        if block.columns.tolist() == table.columns.tolist() and not names.isin(known).mean() > 0.5:
            table = pd.concat([table, block.set_axis(block.index + table.index.max())])
            message = N_(
                'The list goes on beside itself from "{column}". '
                "Those rows are numbered after the others."
            )
        elif (
            names.is_unique
            and known.is_unique
            and names.isin(known).all()
            and not {*block.columns[1:]} & {*table}
        ):
            beside = block.iloc[:, 1:].set_axis(names).reindex(known, fill_value="")
            table = pd.concat([table, beside.set_axis(table.index)], axis=1)
            message = N_(
                'The table that starts at "{column}" has the same units, and was matched by name.'
            )
        else:
            message = N_(
                'Another table starts beside this one, at "{column}", and was left out. '
                "To use it, put it on a sheet of its own."
            )
        body = body.noting(message, column=columns[start])
    return replace(
        body.having(table, [c for c in table.columns if _bare(c) in numeric]), aside=pd.DataFrame()
    )


def _starts_a_table(body: Body, column: str) -> bool:
    columns, first = body.cells.columns.tolist(), body.cells.columns[0]
    place = columns.index(column)
    if (
        place < 2
        or columns[place - 1] not in body.numeric
        or not {*columns[place:]} & {*body.numeric}
    ):
        return False
    names, known = (body.label_text(c)[lambda text: text != ""].map(fold) for c in (column, first))
    if names.nunique() < max(1, 0.75 * len(names)):
        return False
    is_like_the_first = (_bare(column) == _bare(first) != "") or names.isin(known).mean() > 0.5
    stands_apart = names_codes(column) or not names.index.isin(known.index).all()
    return bool(is_like_the_first or (column in body.after_gaps and stands_apart))


def _block(body: Body, columns: list[str]) -> pd.DataFrame:
    block = body.cells[columns]
    bare = [_bare(column) or "[A]" * (column == columns[0]) or column for column in columns]
    return block[(block != "").any(axis=1)].set_axis(
        bare if len(set(bare)) == len(bare) else columns, axis=1
    )


def _bare(heading: str) -> str:
    """Without the letter that tells it from its twin."""
    return re.sub(r" ?\[[A-Z]+\]$", "", heading) or heading * (not heading.startswith("["))


def with_units_in_rows(body: Body, units_in_columns: bool | None) -> Body:
    if units_in_columns is None and _seems_turned(body):
        question = _(
            "The rows ({rows}) read like variables, and the columns ({columns}) like units. "
            "Is each unit a column?",
            rows=listing([*map(quoted, body.text.iloc[:, 0])], most=3),
            columns=listing([*map(quoted, body.numeric)], most=3),
        )
        raise ChoiceNeeded(question, "units_in_columns", (False, True))
    if not units_in_columns:
        return body
    check_columns(len(body.cells))
    labels = body.text[body.labels or body.cells.columns[:1]]
    headings = pd.Series(
        [" ".join(filter(None, row)) for row in labels.to_numpy().tolist()], labels.index
    )
    is_unclear = (headings == "") | headings.map(fold).duplicated(keep=False)
    headings = headings.mask(
        is_unclear, (headings + " [" + labels.index.astype(str) + "]").str.strip()
    )
    cells = body.cells.drop(columns=labels.columns).T.set_axis(headings.tolist(), axis=1)
    numeric = cells.columns[holds_figures(cells.map(is_number).sum(), cells.map(is_word).sum())]
    corner = (
        labels.columns[0]
        if names_codes(labels.columns[0]) and labels.columns[0] not in cells
        else "[A]"
    )
    cells.insert(0, corner, cells.index.astype(object))
    turned = Body(
        cells.set_axis(np.arange(len(cells)) + labels.shape[1] + 1), [*numeric], body.notes
    )
    return turned.noting(
        N_("Each column was read as a unit, so a row's number here is that of a column.")
    )


def _seems_turned(body: Body) -> bool:
    if (
        body.labels != [body.cells.columns[0]]
        or len(body.numeric) < max(3, len(body.cells) / 2)
        or len(body.cells) > 60
    ):
        return False
    rows, corner = body.label_text(body.labels[0]), body.labels[0]
    if rows.duplicated().any() or any(guessed_role(c) or YEAR.search(c) for c in body.numeric):
        return False
    return bool(names_categories(corner) or rows.map(is_category).mean() >= 0.5)


def with_sections_as_a_column(body: Body) -> Body:
    """Where names repeat, the heading that a row stands under is part of what it is."""
    if not body.sections:
        return body
    rows, years = body.cells.index, [YEAR.search(label) for label in body.sections.values()]
    are_years = all(years) and len({year[0] for year in years if year}) == len(years) > 1
    labels = [year[0] for year in years if year] if are_years else [*body.sections.values()]
    under = pd.Series(labels, list(body.sections)).reindex(rows, method="ffill").fillna("")
    names = body.cells[body.labels or body.cells.columns[:1]]
    names = names[~called_total(names.astype(str))]
    if names.assign(**{"\0": under}).duplicated().sum() == names.duplicated().sum():
        message = N_(
            "Left out as section headings (by row): {rows}. If one is a unit, fill in its figures."
        )
        return body.noting(message, rows=rows_named(body.sections))
    cells = body.cells.copy()
    cells.insert(0, unused_heading("Year" if are_years else SECTION, body), under.astype(object))
    return replace(
        body.having(cells), aside=body.aside.drop(index=list(body.sections), errors="ignore")
    )


def with_labels_filled_down(body: Body) -> Body:
    """A pivot table names a unit on its first row alone. Or the unit's own row holds its totals,
    and its categories follow in the same column."""
    if not body.labels or body.cells.empty:
        return body
    first, *others = body.labels
    names, cells = body.label_text(first), body.cells.copy()
    if others and names.iloc[0] and (names == "").mean() >= 0.45:
        filled, inner = names.mask(names == "").ffill(), body.cells[others]
        if (
            inner.duplicated().mean() > 0.45
            and not inner.assign(**{first: filled}).duplicated().any()
        ):
            return body.having(cells.assign(**{first: filled.astype(object)}))
    is_unit = ~names.duplicated(keep=False)
    if not others and is_unit.iloc[0] and 2 < is_unit.sum() <= len(names) / 2:
        units = names.where(is_unit).ffill()
        if (
            not pd.concat([units, names], axis=1).duplicated().any()
            and (~is_unit).groupby(units).any().mean() > 0.8
        ):
            cells[first] = units.astype(object)
            cells.insert(
                1, unused_heading("Category", body), names.mask(is_unit, "All").astype(object)
            )
            return body.having(cells)
    return body
