"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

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
