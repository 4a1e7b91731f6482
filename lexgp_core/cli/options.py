"""The arguments that several commands share, and the study that they name."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from lexgp_core.base.errors import DataError
from lexgp_core.planning.loading import load_study
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading

_READING = "How to read the table"

ScenarioFile = Annotated[
    Path | None,
    Argument(
        metavar="[SCENARIO]",
        help="A scenario file, or a workbook that LexGP wrote. Without one, the sample.",
        show_default=False,
    ),
]
DataFile = Annotated[Path | None, Option("--data", help="A table, in place of the scenario's own.")]
Output = Annotated[Path | None, Option("--output", "-o", help="Write to this file.")]
FORMAT = Option("--format", help="By default a readable table, or what the name after -o implies.")
DecimalComma = Annotated[
    bool, Option("--decimal-comma", help="CSV for a Spanish Excel: semicolons and decimal commas.")
]

Sheet = Annotated[str | None, Option(help="The sheet's name.", rich_help_panel=_READING)]
HeaderRow = Annotated[
    int | None, Option(min=1, help="The last row of headings.", rich_help_panel=_READING)
]
Encoding = Annotated[str | None, Option(help="Such as cp1252.", rich_help_panel=_READING)]
Decimal = Annotated[
    Literal[".", ","] | None, Option(help="The decimal mark.", rich_help_panel=_READING)
]
Year = Annotated[str | None, Option(help="Where units repeat by year.", rich_help_panel=_READING)]
Language = Annotated[Literal["en", "es"], Option(help="Of the table, the workbook or the PDF.")]


def study(
    scenario: ScenarioFile,
    data: DataFile,
    output: Output,
    sheet: Sheet,
    header_row: HeaderRow,
    encoding: Encoding,
    decimal: Decimal,
    year: Year,
) -> Study:
    reading = Reading.of(
        sheet=sheet, header_row=header_row, encoding=encoding, decimal=decimal, year=year
    )
    loaded = load_study(scenario, data, reading)
    spare(output, scenario, data or (scenario and scenario.parent / str(loaded.scenario.data.file)))
    return loaded


def spare(output: Path | None, *sources: Path | None) -> None:
    if output and output.resolve() in [source.resolve() for source in sources if source]:
        raise DataError(f'Writing "{output}" would replace a file that is read. Name another.')
