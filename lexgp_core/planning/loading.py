"""A scenario's file → the scenario with its table. Never for a file that a visitor uploaded."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from lexgp_core.base.environment import path_setting
from lexgp_core.base.errors import DataError
from lexgp_core.base.files import read_file
from lexgp_core.base.language import N_, _
from lexgp_core.base.resources import resource
from lexgp_core.base.text import find, fold, listing
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Data, Join, OtherYear, Reading, Scenario
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.joining import Joined, join, source_name
from lexgp_core.tables.other_years import read_any_year, read_year, with_years
from lexgp_core.tables.reading import ChoiceNeeded, read_content, read_table
from lexgp_core.tables.reading.formats import WORKBOOK_SIGNATURES
from lexgp_core.tables.reading.workbook import Workbook
from lexgp_core.tables.roles import first_scenario
from lexgp_core.tables.sample import SAMPLE_FILE, sample_table, with_earlier_years
from lexgp_core.tables.table import Table

SCENARIO_MARK = "# LexGP "
"""How the sheet that carries a workbook's scenario begins."""


def load_study(
    path: Path | None,
    data: Path | None = None,
    reading: Reading | None = None,
    *,
    with_gaps: bool = False,
) -> Study:
    """`data` replaces the scenario's own table, and `reading` the keys of its [data] section.
    `with_gaps` is for a caller that will itself leave out the units with an empty cell."""
    if path and path.suffix.lower() in (".csv", ".tsv"):
        raise DataError(
            _(
                "{file} is a table, and a plan needs a scenario. {hint}",
                file=path.name,
                hint=_how_to_start(path),
            )
        )
    if data and not path and not with_gaps:
        try:
            return load_study(resource("data/base.toml"), data, reading).checked()
        except FaultyTable as error:
            sample = _(
                "With no scenario named, the sample's was used. {hint}", hint=_how_to_start(data)
            )
            raise DataError(f"{error}\n{sample}") from None
    path = path or resource("data/base.toml")
    scenario = parse_scenario(read_file(path), path.name)
    chosen = reading.model_dump(exclude_none=True) if reading else {}
    if data and (scenario.data.other_years or scenario.data.file_year):  # those were its years
        scenario = scenario.edit("data", other_years=None, file_year=None, year=None)
    if "year" in chosen:
        chosen |= scenario.data.moved_to(chosen["year"])
    scenario = scenario.edit("data", **chosen | ({"file": data.name} if data else {}))
    if data is None and scenario.data.file is None:
        raise DataError(
            _(
                '"{name}" names no table. Give one with --data, or as file in [data].',
                name=path.name,
            )
        )
    first, *others = table_files(scenario, path, data)
    joins = len(scenario.data.join)
    if scenario.data.other_years or scenario.data.file_year:
        table = _table_of_files(first, others[joins:], scenario.data)
    else:
        table = _table_of_file(first, scenario.data, year_is_asked="year" in chosen)
    return _joined_study(table, others[:joins], scenario, with_gaps)


def _table_of_file(file: Path, data: Data, *, year_is_asked: bool) -> Table:
    if data.file == SAMPLE_FILE:
        sample = sample_table()
        # A scenario that was made for another table may still name a year of that one.
        has_year = year_is_asked or find(data.year or "", sample.years)
        return sample.in_year(str(data.year)) if has_year else sample
    content = read_file(file)
    if data.year and content == read_file(resource("data/universities.csv")):
        table = read_any_year(content, file.name, data.reading)
        return with_earlier_years(table).in_year(data.year)
    return with_earlier_years(read_content(content, file.name, data.reading))


def _table_of_files(first: Path, files: list[Path], data: Data) -> Table:
    own = data.reading.model_copy(update={"year": data.file_year})
    read = read_year if data.file_year else read_any_year
    others = [
        (str(terms.year), partial(_other_year, _other_file(file), file.name, terms))
        for file, terms in zip(files, data.other_years, strict=True)
    ]
    table = with_years(read(read_file(first), first.name, own), data.file_year, others)
    if data.year is None and data.file_year is None and table.year:
        question = _("The table has several years: {years}.", years=listing(table.years, most=30))
        raise ChoiceNeeded(question, "year", table.years)
    return table.in_year(data.year) if data.year else table


def _other_file(file: Path) -> bytes:
    if not file.exists():
        message = N_(
            'The scenario also uses "{name}", which is not in "{folder}". Put it there, or change '
            "its path in the scenario."
        )
        raise DataError(_(message, name=file.name, folder=file.parent.absolute()))
    return read_file(file)


def _other_year(content: bytes, name: str, terms: OtherYear) -> Table:
    with _about(source_name(name, terms.sheet), "[[data.other_years]]"):
        return read_year(content, name, terms.reading)


def table_files(scenario: Scenario, path: Path | None, data: Path | None) -> list[Path]:
    """The first table's file, each join's, and each other year's. `path` is the scenario's."""
    folder = path.parent if path else resource("data")
    if scenario.data.file == SAMPLE_FILE:
        first = resource("data/universities.csv")
    else:
        first = data or folder / str(scenario.data.file)
    named = [each.file for each in scenario.data.join] + [
        each.file for each in scenario.data.other_years
    ]
    return [first, *(folder / file if file else first for file in named)]


def _joined_study(table: Table, files: list[Path], scenario: Scenario, with_gaps: bool) -> Study:
    gaps = []
    for file, terms in zip(files, scenario.data.join, strict=True):
        source = source_name(file.name, terms.sheet)
        other = _other_table(file, source, terms, table.year)
        joined = join(table, other, terms, scenario.data.unit_column)
        _ask_to_confirm(joined, source, scenario.data.leave_out)
        table = joined.table
        gaps += [gap() for gap in joined.gaps]
    study = Study(table, scenario)
    try:
        return study.checked() if gaps and not with_gaps else study
    except FaultyTable as error:  # the table's notes, which say why, come only with a result
        way_out = _("To plan without them, list them under leave_out in [data].")
        raise DataError("\n".join([str(error), *gaps, way_out])) from None


def _other_table(file: Path, source: str, terms: Join, year: str | None) -> Table:
    content = _other_file(file)
    follows = year and terms.year is None and terms.same_year is not False
    with _about(source, "[[data.join]]"):
        return (read_any_year if follows else read_content)(content, file.name, terms.reading)


@contextmanager
def _about(source: str, entry: str) -> Iterator[None]:
    try:
        yield
    except ChoiceNeeded as asked:  # the flags are for the first file
        way_out = _(
            "Choose with {option} = {example} under its {entry}.",
            entry=entry,
            option=asked.option,
            example=json.dumps(asked.choices[-1], ensure_ascii=False),
        )
        raise DataError(f"{source}: {asked.question} {way_out}") from None
    except DataError as error:
        raise DataError(f"{source}: {error}") from None


def _ask_to_confirm(joined: Joined, source: str, leave_out: list[str]) -> None:
    """Leaving out either name answers the question too."""
    gone = set(map(fold, leave_out))
    lines = [
        "names." + " = ".join(json.dumps(name, ensure_ascii=False) for name in pair)
        for pair in joined.proposals.items()
        if gone.isdisjoint(map(fold, pair))
    ]
    if lines:
        question = _(
            '"{file}" has names that are only like those of the first table. To confirm that they '
            "are the same units, add these lines under its [[data.join]], or these pairs to the "
            'names that it has. Write "" after the = of any that is a different unit.',
            file=source,
        )
        raise DataError("\n".join([question, *lines, *(gap() for gap in joined.gaps)]))


def _how_to_start(table: Path) -> str:
    return _('Write a first one with: lexgp inspect "{file}" -o scenario.toml', file=table)


@cache
def default_study() -> Study:
    """What a new visitor starts from: the operator's table and scenario, or else the sample."""
    scenario, data = path_setting("LEXGP_SCENARIO"), path_setting("LEXGP_DATA")
    if data and not scenario:
        table = read_table(data)
        return Study(table, first_scenario(table)).checked()
    return load_study(scenario, data).checked()


def parse_scenario(content: bytes, name: str) -> Scenario:
    is_workbook = content.startswith(WORKBOOK_SIGNATURES)
    return _scenario_in(content, name) if is_workbook else Scenario.from_toml(content)


def _scenario_in(content: bytes, name: str) -> Scenario:
    """The scenario that a workbook of ours carries. It names the sheet that holds its table."""
    book = Workbook(content, name)
    for sheet in reversed(book.sheets):
        lines = [str(row[0]) for row in book.grid(sheet).rows if row]
        if lines and lines[0].startswith(SCENARIO_MARK):
            return Scenario.from_toml("\n".join(lines)).edit("data", file=name)
    raise DataError(
        _(
            '"{name}" is a spreadsheet, and holds no scenario. Name a scenario file, and give the '
            "spreadsheet with --data.",
            name=name,
        )
    )
