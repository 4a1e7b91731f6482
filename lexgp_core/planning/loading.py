"""A scenario's file → the scenario with its table. Never for a file that a visitor uploaded."""

from functools import cache
from pathlib import Path

from lexgp_core.base.environment import path_setting
from lexgp_core.base.errors import DataError
from lexgp_core.base.files import read_file
from lexgp_core.base.language import _
from lexgp_core.base.resources import resource
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.reading import read_content, read_table
from lexgp_core.tables.reading.formats import WORKBOOK_SIGNATURES
from lexgp_core.tables.reading.workbook import Workbook
from lexgp_core.tables.roles import first_scenario
from lexgp_core.tables.sample import SAMPLE_FILE, sample_table

SCENARIO_MARK = "# LexGP "
"""How the sheet that carries a workbook's scenario begins."""


def load_study(
    path: Path | None, data: Path | None = None, reading: Reading | None = None
) -> Study:
    """`data` replaces the scenario's own table, and `reading` the keys of its [data] section."""
    if path and path.suffix.lower() in (".csv", ".tsv"):
        raise DataError(
            _(
                "{file} is a table, and a plan needs a scenario. {hint}",
                file=path.name,
                hint=_how_to_start(path),
            )
        )
    if data and not path:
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
    scenario = scenario.edit("data", **chosen, **({"file": data.name} if data else {}))
    if data is None and scenario.data.file is None:
        raise DataError(
            _(
                '"{name}" names no table. Give one with --data, or as file in [data].',
                name=path.name,
            )
        )
    if scenario.data.file == SAMPLE_FILE:
        return Study(sample_table(), scenario)
    data = data or path.parent / str(scenario.data.file)
    return Study(read_content(read_file(data), data.name, scenario.data.reading), scenario)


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
