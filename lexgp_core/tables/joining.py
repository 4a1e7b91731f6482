"""Two tables → one, by unit. No unit is lost: one that a file lacks has empty cells."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from pathlib import PurePath

import pandas as pd

from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.language import N_, Phrase, _, later
from lexgp_core.base.text import find, fold, listing, quoted, suggestion
from lexgp_core.scenario import Join
from lexgp_core.tables.matching import near_matches, spelling
from lexgp_core.tables.table import ROW_NUMBER, Table

_ABSENT = -1
"""In place of a row's number."""


@dataclass(frozen=True, eq=False)
class Joined:
    table: Table
    columns: dict[str, str]
    """The other file's headings, each with the one that it has in the joined table."""
    only_in_first: list[str]
    only_in_other: list[str]
    proposals: dict[str, str]
    """Names in the other file, each with the unit that it might be. None has been applied."""
    remarks: tuple[Phrase, ...]
    """How the other file was read and joined."""
    gaps: tuple[Phrase, ...]
    """Which units each file lacks. The table has these and the remarks among its notes."""
    unmatched_rows: tuple[int, ...] = ()
    """Of those units, in the joined table."""


def join(first: Table, other: Table, terms: Join, unit_column: str | None = None) -> Joined:
    """`first` with the columns of `other`. `unit_column` is the scenario's, if it has one."""
    if not first.years:
        return _join(first, other, terms, unit_column)
    if terms.same_year is None:
        follows = terms.year is None or fold(terms.year) == fold(first.year or "")
        terms = terms.model_copy(update={"same_year": follows})
    joined = _join(first, other, terms, unit_column)
    in_year = partial(_joined_in_year, first, other, terms, unit_column)
    sources = {year: partial(in_year, year) for year in first.years}
    return replace(joined, table=joined.table.among(sources, first.year))


def _joined_in_year(
    first: Table, other: Table, terms: Join, unit_column: str | None, year: str
) -> Table:
    return _join(first.in_year(year), other, terms, unit_column).table


def _join(first: Table, other: Table, terms: Join, unit_column: str | None) -> Joined:
    if terms.same_year and first.year and other.year:
        if not find(first.year, other.years):
            lacking = N_('"{file}" has no figures for {year}, so its columns are absent.')
            note = later(lacking, file=other.name, year=first.year)
            return Joined(replace(first, _notes=(*first._notes, note)), {}, [], [], {}, (), (note,))
        other = other.in_year(first.year)
    named = None if unit_column == ROW_NUMBER else unit_column
    ours = _Names.of(first, first.name, terms.match_column or named)
    theirs = _Names.of(other, source_name(other.name, terms.sheet), terms.unit_column)
    pairs = _pairs(ours, theirs, terms.names)
    unmatched = theirs.names.drop(list(pairs.values()))
    # Its other totals and notes come along too, so that they can be put back.
    added = unmatched[unmatched.index.isin(other.text.index) | (unmatched != "")]
    new_rows = dict(zip(count(int(ours.names.index.max()) + 1), added.index, strict=False))

    columns = _headings(first, other, theirs.column, terms)
    naming = {ours.column, first.unit_column, find(unit_column or "", first.text.columns)}
    text, numbers = _side_by_side(first, other, pairs | new_rows, columns)
    for column in filter(None, naming):
        text.loc[list(new_rows), column] = list(
            map(str, new_rows) if column == ROW_NUMBER else added
        )
    is_unit = text.index.isin(
        [*first.text.index, *(row for row, own in new_rows.items() if own in theirs.units)]
    )

    only_first = [name for row, name in ours.units.items() if row not in pairs]
    only_other = [name for row, name in theirs.units.items() if row in unmatched.index]
    remarks, gaps = (
        _remarks(ours, theirs, pairs, columns),
        _gaps(ours, theirs, only_first, only_other),
    )
    aside = replace(first.left_out or first, text=text[~is_unit], numbers=numbers[~is_unit])
    table = replace(
        first,
        text=text[is_unit],
        numbers=numbers[is_unit],
        left_out=None if is_unit.all() else aside,
        _notes=(*first._notes, *remarks, *gaps),
    )
    decided = {"", *map(spelling, terms.names)}
    undecided = [name for name in only_other if spelling(name) not in decided]
    proposals = _proposals(ours, theirs, pairs, undecided)
    alone = tuple(row for row in table.text.index if row not in pairs)
    return Joined(table, columns, only_first, only_other, proposals, remarks, gaps, alone)


def best_match_column(first: Table, other: Table, usual: str | None) -> str | None:
    """The usual one, unless another has more of the other file's names: full names, not codes."""
    names = set(map(spelling, other.units))

    def matches(column: str | None) -> int:
        return len(names.intersection(map(spelling, first.text[column or first.unit_column])))

    if other.unit_column == ROW_NUMBER:
        return usual
    return max([usual, *_naming_columns(first)], key=matches)


def _naming_columns(table: Table) -> list[str]:
    """Those of words that tell the rows apart."""
    labels = table.text.columns.difference([*table.numeric_columns, ROW_NUMBER])
    return [c for c in labels if table.text[c].nunique() >= 0.9 * len(table.text)]


def source_name(file: str, sheet: str | None) -> str:
    return f"{file} [{sheet}]" if sheet else file


@dataclass(frozen=True, eq=False)
class _Names:
    """What one of the two files calls its rows."""

    table: Table
    source: str
    column: str
    units: dict[int, str]
    names: "pd.Series[str]"
    """Of the rows that were left out too."""

    @classmethod
    def of(cls, table: Table, source: str, wanted: str | None) -> "_Names":
        headings = table.text.columns
        if wanted is None and table.unit_column == ROW_NUMBER:
            message = N_(
                'No column of "{file}" names the units, and row numbers could pair the wrong '
                "ones. Choose its column of names (unit_column)."
            )
            raise DataError(_(message, file=source))
        if (column := find(wanted or table.unit_column, headings)) is None:
            message = N_('"{file}" has no column "{name}". {hint}')
            hint = suggestion(str(wanted), headings)
            raise DataError(_(message, file=source, name=wanted, hint=hint))
        units = dict(zip(table.text.index, table.text[column], strict=True))
        return cls(table, source, column, units, _every_row(table)[0][column])

    def finder(self) -> Callable[[str], list[int]]:
        """A name → its rows: units before rows left out, and the closest spelling first."""
        every = zip(self.names.index, self.names, strict=True)
        aside = {row: name for row, name in every if row not in self.units}
        indexes = [
            (key, _grouped((key(name), row) for row, name in rows.items() if name))
            for rows in (self.units, aside)
            for key in (fold, spelling)
        ]
        return lambda name: next((rows for key, at in indexes if (rows := at.get(key(name)))), [])


def _grouped(pairs: Iterable[tuple[str, int]]) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for key, row in pairs:
        groups[key].append(row)
    return groups


def _pairs(ours: _Names, theirs: _Names, confirmed: dict[str, str]) -> dict[int, int]:
    """Each row of the first table that the other has, with its row there."""
    ours_called, theirs_called, problems = ours.finder(), theirs.finder(), []
    meant: dict[int, str] = {}
    for name, unit in confirmed.items():
        meant |= dict.fromkeys(theirs_called(name), unit)
        for side, called, typed in ((theirs, theirs_called, name), (ours, ours_called, unit)):
            if typed and not called(typed) and len(side.table.years) < 2:  # units come and go
                message = N_('A confirmed match names "{name}", which "{file}" lacks. {hint}')
                hint = suggestion(typed, side.units.values())
                problems.append(_(message, name=typed, file=side.source, hint=hint))
    claims: dict[int, list[int]] = defaultdict(list)
    for row, name in zip(theirs.names.index, theirs.names, strict=True):
        if len(found := ours_called(meant.get(row, name))) == 1:
            claims[found[0]].append(row)
        elif found and found[0] in ours.units and row in theirs.units:
            problems.append(_ambiguity(name, theirs, ours, found))
    pairs = {}
    for row, claimants in claims.items():
        rivals = [claimant for claimant in claimants if claimant in theirs.units] or claimants
        if len(rivals) == 1:
            pairs[row] = rivals[0]
        elif row in ours.units and rivals[0] in theirs.units:
            problems.append(_ambiguity(ours.units[row], ours, theirs, rivals))
    if problems:
        raise DataError(one_message(list(dict.fromkeys(problems))))
    return pairs


def _ambiguity(name: str, here: _Names, there: _Names, rows: list[int]) -> str:
    return _(
        '"{name}" of "{file}" matches more than one row of "{other}": {rows}. Keep one row for '
        "each unit, give each a name of its own, or choose another column of names.",
        name=name,
        file=here.source,
        other=there.source,
        rows=listing([f"{there.names[row]} ({row})" for row in rows]),
    )


def _every_row(table: Table) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Its text and its numbers, with the rows that were left out."""
    parts = [table, table.left_out] if table.left_out else [table]
    return pd.concat([p.text for p in parts]), pd.concat([p.numbers for p in parts])


def _side_by_side(
    first: Table, other: Table, pairs: dict[int, int], columns: dict[str, str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    ours, theirs = _every_row(first), _every_row(other)
    rows = sorted({*ours[0].index, *pairs})
    sources = [pairs.get(row, _ABSENT) for row in rows]
    text, numbers = (
        pd.concat(
            [
                left.reindex(rows),
                right[list(columns)].rename(columns=columns).reindex(sources).set_axis(rows),
            ],
            axis=1,
        )
        for left, right in zip(ours, theirs, strict=True)
    )
    return text.fillna(""), numbers


def _headings(first: Table, other: Table, names: str, terms: Join) -> dict[str, str]:
    """The first table's never change, since a scenario's settings go by them."""
    origin = PurePath(other.name).stem if terms.file else terms.sheet
    label = " ".join(filter(None, [origin, terms.year]))
    wanted = [column for column in other.text.columns if column not in (names, ROW_NUMBER)]
    taken = set(map(fold, first.text.columns))
    clashing = {column for column in wanted if fold(column) in taken}
    taken.update(map(fold, wanted))
    headings = {column: column for column in wanted}
    for column in filter(clashing.__contains__, wanted):
        labels = chain([label], (f"{label} {number}" for number in count(2)))
        headings[column] = next(h for x in labels if fold(h := f"{column} ({x})") not in taken)
        taken.add(fold(headings[column]))
    return headings


def _proposals(
    ours: _Names, theirs: _Names, pairs: dict[int, int], undecided: list[str]
) -> dict[str, str]:
    """A unit is also known by any other column of words that tells the rows apart."""
    text = ours.table.text
    free = text[~text.index.isin(list(pairs)) & (text[ours.column] != "")]
    if free.empty or not undecided:
        return {}
    naming = [ours.column, *_naming_columns(ours.table)]
    titles = {row[0]: row for row in free[naming].to_numpy().tolist()}
    return near_matches(undecided, titles, [*ours.units.values(), *theirs.units.values()])


def _remarks(
    ours: _Names, theirs: _Names, pairs: dict[int, int], columns: dict[str, str]
) -> tuple[Phrase, ...]:
    files = {"file": theirs.source, "first": ours.source}
    kinds = [
        (row in ours.units, own in theirs.units, ours.names[row]) for row, own in pairs.items()
    ]
    return (
        *_listed(N_('Joined from "{file}": {names}.'), columns.values(), files, most=12),
        *(partial(_about, theirs.source, note) for note in theirs.table._notes),
        *_listed(
            N_('Taken from "{file}" after all, since "{first}" has them as units: {names}.'),
            [name for is_ours, is_theirs, name in kinds if is_ours and not is_theirs],
            files,
        ),
        *_listed(
            N_('Left out of "{file}", as they are of "{first}": {names}.'),
            [name for is_ours, is_theirs, name in kinds if is_theirs and not is_ours],
            files,
        ),
    )


def _gaps(
    ours: _Names, theirs: _Names, only_first: list[str], only_other: list[str]
) -> tuple[Phrase, ...]:
    message = N_('Missing from "{file}": {names}.')
    return (
        *_listed(message, only_first, {"file": theirs.source}),
        *_listed(message, only_other, {"file": ours.source}),
    )


def _listed(
    message: str, names: Iterable[str], files: dict[str, str], most: int | None = None
) -> list[Phrase]:
    """No note where there are no names."""
    items = list(names)
    return [partial(_list, message, items, files, most or len(items))] if items else []


def _list(message: str, names: list[str], files: dict[str, str], most: int) -> str:
    return _(message, names=listing([*map(quoted, names)], most), **files)


def _about(source: str, note: Phrase) -> str:
    return f"{source}: {note()}"
