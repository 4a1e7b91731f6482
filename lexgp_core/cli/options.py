"""The arguments that several commands share, and the study that they name."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from lexgp_core.base.errors import DataError
from lexgp_core.scenario import Reading, keys_of

if TYPE_CHECKING:
    from lexgp_core.planning.study import Study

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

Language = Annotated[Literal["en", "es"], Option(help="Of the table, the workbook or the PDF.")]


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command a flag for each key of a Reading, in place of its argument `reading`."""

    @wraps(command)
    def flagged(**arguments: Any) -> None:
        choices = {name: arguments.pop(name) for name in Reading.model_fields}
        command(**arguments, reading=Reading.of(**choices))

    own = [p for name, p in signature(command).parameters.items() if name != "reading"]
    flagged.__signature__ = Signature([*own, *map(_flag, Reading.model_fields)])  # type: ignore[attr-defined]
    return flagged


def with_progress(command: Callable[..., None]) -> Callable[..., None]:
    """For a command that solves."""

    @wraps(command)
    def watched(**arguments: Any) -> None:
        from lexgp_core.cli.progress import reporter
        from lexgp_core.solver import watching

        with watching(reporter()):
            command(**arguments)

    return watched


def _flag(name: str) -> Parameter:
    declared = Reading.model_fields[name]
    least = next((rule.ge for rule in declared.metadata if hasattr(rule, "ge")), None)
    flag = "--" + name.replace("_", "-")
    flag += "/--units-in-rows" * (name == "units_in_columns")
    option = Option(flag, min=least, help=keys_of(Reading)[name].help, rich_help_panel=_READING)
    annotation = Annotated[declared.annotation, option]  # type: ignore[name-defined]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def study(
    scenario: ScenarioFile,
    data: DataFile,
    output: Output,
    reading: Reading,
    *,
    with_gaps: bool = False,
) -> "Study":
    from lexgp_core.planning.loading import load_study, table_files

    loaded = load_study(scenario, data, reading, with_gaps=with_gaps)
    refuse_to_overwrite(output, scenario, *table_files(loaded.scenario, scenario, data))
    return loaded


def refuse_to_overwrite(output: Path | None, *sources: Path | None) -> None:
    read = [source for source in sources if source and source.exists()]
    if output and output.exists() and any(map(output.samefile, read)):  # under any name or link
        raise DataError(f'Writing "{output}" would replace a file that is read. Name another.')
