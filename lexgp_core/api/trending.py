"""Two years compared, and the first one's plan followed up."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import pandas as pd
from plotly.graph_objects import Figure

from lexgp_core.api.arguments import one_of, study_of, variable_of
from lexgp_core.base.errors import DataError
from lexgp_core.base.files import write_file
from lexgp_core.base.language import _
from lexgp_core.planning import trend as analysis
from lexgp_core.planning.follow_up import FollowUp, follow_up_of
from lexgp_core.planning.years import Year
from lexgp_core.report.charts.follow_up import follow_up as follow_up_chart
from lexgp_core.report.charts.trend import trend as trend_chart
from lexgp_core.report.explain import years as words
from lexgp_core.report.export.tidy import to_csv
from lexgp_core.report.export.trend import trend_rows, trend_workbook
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table


@dataclass(frozen=True, eq=False)
class Trend:
    """What `trend` returns.

    Attributes:
        units: by unit, `malmquist` = `catching_up` × `frontier_shift`. Above 1 is progress.
        typical: the geometric means of those.
        left_out: why each other unit has no index, by unit.
        follow_up: by unit, `progress_pct`, `due_pct` and `standing` against the first year's plan.
        totals: the same by variable, with `today`, `target`, `due` and `now`.
        warnings: among them, why there is no plan, where `follow_up` and `totals` are None.

    Example:
        >>> trend(*load(), "Y1", "Y4").export("trend.xlsx")
    """

    units: pd.DataFrame
    typical: "pd.Series[float]"
    left_out: dict[str, str]
    follow_up: pd.DataFrame | None
    totals: pd.DataFrame | None
    warnings: tuple[str, ...]
    _found: analysis.Trend = field(repr=False)
    _followed: FollowUp | None = field(repr=False)
    _why_not: str = field(repr=False)

    def figure(self, name: str = "trend", variable: str | None = None) -> Figure:
        """The "trend", or the "follow_up" of one variable or of all together."""
        if one_of("name", name, ["trend", "follow_up"]) == "trend":
            return trend_chart(self._found)
        if self._followed is None:
            raise DataError(self._why_not)
        scenario = self._followed.path.scenario
        return follow_up_chart(self._followed, variable and variable_of(scenario, variable))

    def export(self, path: str | PathLike[str]) -> None:
        """Write the .xlsx or the .csv of `lexgp trend`."""
        if one_of("path", Path(path).suffix, [".xlsx", ".csv"]) == ".csv":
            write_file(Path(path), to_csv(trend_rows(self._found, self._followed)))
        else:
            write_file(Path(path), trend_workbook(self._found, self._followed, self._why_not))


def trend(
    table: Table | pd.DataFrame, scenario: Scenario, first: str | int, later: str | int
) -> Trend:
    """Who did more with less between two years, and how the first year's plan has fared.

    Parameters:
        table, scenario: as for `allocate`, with a table that has several `years`.
        first, later: two of those years.

    Errors:
        DataError for a year that the table lacks, or years out of order. Interrupted. Limits that
        clash leave the trend as it is, with a warning.

    Example:
        >>> list(trend(*load(), "Y1", "Y4").units)
        ['malmquist', 'catching_up', 'frontier_shift']
    """
    study = study_of(table, scenario)
    start, end = (str(study.table.in_year(label).year) for label in (first, later))
    years = study.table.years
    if years.index(end) <= years.index(start):
        raise DataError(_('"{later}" does not come after "{first}".', first=start, later=end))
    found = analysis.trend(Year.among(study, start), Year.among(study, end))
    followed, why_not = follow_up_of(found)
    return Trend(
        found.units,
        found.typical,
        found.left_out | found.missing,
        followed.units if followed else None,
        followed.totals if followed else None,
        (*words.table_notes(found), *words.trend_warnings(found, why_not)),
        found,
        followed,
        why_not,
    )
