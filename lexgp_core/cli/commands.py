"""The commands. docs/cli.md describes them.

Each imports its solvers and exports as it runs, so that --help and inspect do not wait for them.
"""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, speaking
from lexgp_core.base.version import __version__
from lexgp_core.cli import options as o
from lexgp_core.cli.sweeping import sweep
from lexgp_core.cli.terminal import emit, readable, say
from lexgp_core.cli.trending import trend
from lexgp_core.report import inspection
from lexgp_core.report.export import tidy
from lexgp_core.report.export.json_text import to_json
from lexgp_core.scenario import METHODS, MethodKey, Reading
from lexgp_core.tables.reading import read_table
from lexgp_core.tables.roles import first_scenario
from lexgp_core.tables.table import Table

if TYPE_CHECKING:
    from lexgp_core.planning.results import Result
    from lexgp_core.planning.study import Study

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _version(asked: bool) -> None:
    if asked:
        print(f"lexgp {__version__}")
        raise typer.Exit


@app.callback()
def lexgp(
    version: Annotated[bool, typer.Option("--version", callback=_version, is_eager=True)] = False,
) -> None:
    """Share resources among universities, schools or hospitals."""


@app.command()
def serve(
    host: Annotated[str, typer.Option(envvar="LEXGP_HOST", help="Where to listen.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(envvar="LEXGP_PORT", min=1, max=65535)] = 8501,
) -> None:
    """Start the dashboard."""
    from lexgp_core.cli import serving

    serving.check_free(host, port)
    say(*serving.warnings(host), f"LexGP is at {serving.address(host, port)} (Ctrl+C stops it)")
    serving.serve(host, port)


@app.command()
@o.with_reading_flags
@o.with_progress
def solve(
    scenario: o.ScenarioFile = None,
    data: o.DataFile = None,
    method: MethodKey = "lexgp",
    format: Annotated[Literal["table", "json", "csv", "xlsx", "pdf"] | None, o.FORMAT] = None,
    output: o.Output = None,
    unit: Annotated[str | None, typer.Option(help="Make this unit's one-page PDF sheet.")] = None,
    short: Annotated[
        bool, typer.Option("--short", help="A quicker workbook, of the plan alone.")
    ] = False,
    language: o.Language = "en",
    decimal_comma: o.DecimalComma = False,
    *,
    reading: Reading,
) -> None:
    """Compute a plan."""
    from lexgp_core.planning.rows import plan_rows
    from lexgp_core.report.exhibits import plan as plan_tables
    from lexgp_core.report.exhibits.scorecard import scorecards
    from lexgp_core.report.exhibits.unit import all_peers
    from lexgp_core.report.exhibits.years import system_path
    from lexgp_core.report.explain import features, findings, verdict
    from lexgp_core.report.explain.years import path_summary
    from lexgp_core.report.export import documents, workbook

    study = o.study(scenario, data, output, reading)
    study = study.in_language(language)
    plan = study.plan(method)
    formats = {
        "table": lambda: readable(
            study.observations.remark,
            f"{verdict.verdict(plan)} {verdict.who_loses(plan)}",
            *findings.remarks(study, method),
            features.whole_numbers(plan),
            features.margins(plan),
            features.processes(plan),
            scorecards({_(METHODS[method].label): plan.scorecard}, study.observations.title),
            plan_tables.totals(plan),
            path_summary(plan),
            system_path(plan) if plan.path else "",
            plan_tables.targets(plan),
            all_peers(plan) if "process" in plan.peers else "",
            plan_tables.levels(plan),
        ),
        "json": lambda: to_json(documents.plan_document(study.in_language("en"), method)),
        "csv": lambda: tidy.to_csv(plan_rows(plan), decimal_comma=decimal_comma),
        "xlsx": lambda: workbook.plan_workbook(study, method, short=short),
        "pdf": lambda: _pdf(study, method, unit),
    }
    if unit and format not in (None, "pdf"):
        raise DataError("--unit makes a PDF. Leave out --format.")
    with speaking(language):
        emit({"pdf": formats["pdf"]} if unit else formats, format, output)
    _warn(study, plan)


@app.command()
@o.with_reading_flags
@o.with_progress
def assess(
    scenario: o.ScenarioFile = None,
    data: o.DataFile = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx"] | None, o.FORMAT] = None,
    output: o.Output = None,
    decimal_comma: o.DecimalComma = False,
    *,
    reading: Reading,
) -> None:
    """Score each unit's efficiency today."""
    from lexgp_core.planning.rows import assessment_rows
    from lexgp_core.report.exhibits import efficiency
    from lexgp_core.report.explain import verdict
    from lexgp_core.report.export import documents, workbook

    study = o.study(scenario, data, output, reading)
    found = study.assessment()
    formats = {
        "table": lambda: readable(
            study.observations.remark,
            verdict.efficiency(found),
            efficiency.radial(found, variable_returns=study.scenario.variable_returns),
            efficiency.scores(found),
        ),
        "json": lambda: to_json(documents.assessment_document(study)),
        "csv": lambda: tidy.to_csv(assessment_rows(found), decimal_comma=decimal_comma),
        "xlsx": lambda: workbook.assessment_workbook(study),
    }
    emit(formats, format, output)
    _warn(study, found)


@app.command()
@o.with_reading_flags
def inspect(
    file: Path,
    format: Annotated[Literal["table", "json", "csv", "toml"] | None, o.FORMAT] = None,
    output: o.Output = None,
    *,
    reading: Reading,
) -> None:
    """Show how a file is read. With --format toml, write a first scenario for it."""
    table = read_table(file, **reading.model_dump())
    o.refuse_to_overwrite(output, file)
    rows = inspection.as_read(table)
    formats = {
        "table": lambda: readable(inspection.table_read(table), rows),
        "json": lambda: to_json(inspection.table_document(table)),
        "csv": lambda: tidy.to_csv(tidy.exhibit_rows(rows).iloc[:, 1:]),
        "toml": lambda: _first_toml(table, file, output),
    }
    emit(formats, format, output)
    say(*table.notes)


@app.command()
@o.with_reading_flags
@o.with_progress
def reach(
    scenario: o.ScenarioFile = None,
    data: o.DataFile = None,
    format: Annotated[Literal["table", "json", "csv"] | None, o.FORMAT] = None,
    output: o.Output = None,
    *,
    reading: Reading,
) -> None:
    """Show how far each goal can go, with the others met and alone, and the margin of safety."""
    from lexgp_core.advice.safety import safety_margin
    from lexgp_core.planning.rows import noted
    from lexgp_core.report.exhibits import advice
    from lexgp_core.report.explain import features
    from lexgp_core.report.export import documents

    study = o.study(scenario, data, output, reading)
    found, made_up = advice.reach_figures(study), study.observations.illustrative
    rows = found.rename_axis("variable").reset_index()
    rows["safety_margin_pct"] = safety_margin(study)
    formats = {
        "table": lambda: readable(
            study.observations.remark, advice.reach(found, study.scenario), features.safety(study)
        ),
        "json": lambda: to_json(documents.reach_document(study, found)),
        "csv": lambda: tidy.to_csv(noted(rows, made_up)),
    }
    emit(formats, format, output)
    say(*study.table.notes, *study.cautions())


app.command()(trend)
app.command()(sweep)


@app.command()
def backup(file: Path) -> None:
    """Copy the store of saved scenarios. It is safe while the server runs."""
    from lexgp_core.library import Store

    (store := Store()).backup(file)
    say(f'Copied "{store.path}" to "{file}".')


def _first_toml(table: Table, file: Path, output: Path | None) -> bytes:
    path = Path(os.path.relpath(file, output.parent if output else ".")).as_posix()
    return first_scenario(table).edit("data", file=path).to_toml().encode()


def _pdf(study: "Study", method: MethodKey, unit: str | None) -> bytes:
    from lexgp_core.report.export import briefing

    if method != "lexgp":
        raise DataError("The PDF presents the lexGP plan, beside the others. Leave out --method.")
    return briefing.unit_sheet(study, unit) if unit else briefing.briefing(study)


def _warn(study: "Study", result: "Result") -> None:
    say(*study.table.notes, *result.warnings)
