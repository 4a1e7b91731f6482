"""`lexgp trend`."""

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import speaking
from lexgp_core.cli import options as o
from lexgp_core.cli.terminal import emit, format_of, readable, say
from lexgp_core.report.export import tidy
from lexgp_core.report.export.json_text import to_json
from lexgp_core.scenario import Reading
from lexgp_core.tables.reading.choices import NoYears

if TYPE_CHECKING:
    from lexgp_core.planning.follow_up import FollowUp
    from lexgp_core.planning.study import Study
    from lexgp_core.planning.trend import Trend

ONE_YEAR = (
    "The table has the figures of one year only, and a trend needs two. Give it a column of years, "
    "or list other files under [[data.other_years]]."
)


@o.with_reading_flags
@o.with_progress
def trend(
    scenario: o.ScenarioFile = None,
    *,
    first: Annotated[str, Option("--from", metavar="YEAR", help="The year of the plan.")],
    later: Annotated[str, Option("--to", metavar="YEAR", help="A later year.")],
    data: o.DataFile = None,
    format: Annotated[Literal["table", "json", "csv", "xlsx"] | None, o.FORMAT] = None,
    output: o.Output = None,
    language: Annotated[Literal["en", "es"], Option(help="Of the table or the workbook.")] = "en",
    decimal_comma: o.DecimalComma = False,
    reading: Reading,
) -> None:
    """Show who did more with less between two years, and follow up the first year's plan."""
    from lexgp_core.planning.follow_up import follow_up_of
    from lexgp_core.planning.trend import trend as trend_between
    from lexgp_core.planning.years import Year
    from lexgp_core.report.explain import years as words
    from lexgp_core.report.export.trend import trend_document, trend_rows, trend_workbook

    if reading.year:
        raise DataError("The years are those after --from and --to. Leave out --year.")
    if not (first.strip() and later.strip()):
        raise DataError("Name a year after both --from and --to.")
    reading = reading.model_copy(update={"year": first})
    try:
        study = o.study(scenario, data, output, reading, with_gaps=True)
    except NoYears:
        raise DataError(ONE_YEAR) from None
    chosen = format or format_of(output, ["table", "json", "csv", "xlsx"])
    language = "en" if chosen in ("json", "csv") else language  # programs read those
    study = study.in_language(language)
    _check_years(study, first, later)
    with speaking(language):
        found = trend_between(Year.among(study, first), Year.among(study, later))
        followed, why_not = follow_up_of(found)
        formats = {
            "table": lambda: _readable(found, followed, why_not),
            "json": lambda: to_json(trend_document(found, followed, why_not)),
            "csv": lambda: tidy.to_csv(trend_rows(found, followed), decimal_comma=decimal_comma),
            "xlsx": lambda: trend_workbook(found, followed, why_not),
        }
        emit(formats, chosen, output)
        say(*words.table_notes(found), *filter(None, [words.remark(found), why_not]))


def _check_years(study: "Study", first: str, later: str) -> None:
    years = study.table.years
    if len(years) < 2:
        raise DataError(ONE_YEAR)
    start, end = (str(study.table.in_year(label).year) for label in (first, later))
    if start == end:
        raise DataError(f'--from and --to are both "{start}". Name two different years.')
    if years.index(end) < years.index(start):
        raise DataError(f'"{end}" comes before "{start}". Write --from "{end}" --to "{start}".')


def _readable(found: "Trend", followed: "FollowUp | None", why_not: str) -> bytes:
    from lexgp_core.report.exhibits import years as tables
    from lexgp_core.report.explain import years as words

    trend = readable(
        words.remark(found),
        words.trend_summary(found),
        words.how_to_read_trend(),
        words.left_out(found.left_out, found.first.study.noun),
        tables.trend_by_unit(found),
    )
    if followed is None:
        return trend + readable(why_not)
    return trend + readable(
        words.follow_up_summary(followed),
        words.dated_targets(followed),
        tables.follow_up_totals(followed),
        tables.follow_up_units(followed),
    )
