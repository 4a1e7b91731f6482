"""The workbook, the PDF and the CSV."""

from os import PathLike
from pathlib import Path
from typing import Literal, cast

import pandas as pd

from lexgp_core.api.arguments import one_of, study_of
from lexgp_core.base.errors import DataError
from lexgp_core.base.files import write_file
from lexgp_core.base.language import LANGUAGES, _, speaking
from lexgp_core.planning.rows import assessment_rows, plan_rows
from lexgp_core.report.export import briefing, tidy, workbook
from lexgp_core.scenario import METHODS, MethodKey, Scenario
from lexgp_core.tables.table import Table


def export(
    table: Table | pd.DataFrame,
    scenario: Scenario,
    path: str | PathLike[str],
    *,
    of: MethodKey | Literal["assessment"] = "lexgp",
    unit: str | None = None,
    language: Literal["en", "es"] = "en",
    decimal_comma: bool = False,
    short: bool = False,
) -> None:
    """Write a workbook, a PDF or a CSV file, as `lexgp solve` and `lexgp assess` do.

    Parameters:
        table, scenario: as for `allocate`.
        path: ends in .xlsx, .pdf or .csv. It is written whole or not at all, over any file there.
        of: a method, for its plan, or "assessment". A PDF is always of the lexGP plan.
        unit: makes the PDF this unit's sheet, in place of the briefing.
        language: "en" or "es".
        decimal_comma: a CSV for a Spanish Excel, with semicolons and decimal commas.
        short: a quicker workbook, without prices, other methods and efficiency scores.

    Errors:
        As for `allocate`, and DataError for an unknown ending, unit or language, or a file that
        cannot be written.

    Example:
        >>> export(*load(), "plan.csv", decimal_comma=True)
    """
    ending = one_of("path", Path(path).suffix, [".xlsx", ".pdf", ".csv"])
    subject = one_of("of", of, [*METHODS, "assessment"])
    code = one_of("language", language, LANGUAGES)
    if ending == ".pdf" and subject != "lexgp":
        raise DataError(_("A PDF presents the lexGP plan. Choose .xlsx or .csv for anything else."))
    if unit and ending != ".pdf":
        raise DataError(_("A unit's sheet is a PDF. Choose a name that ends in .pdf."))
    study, method = study_of(table, scenario).in_language(code), cast(MethodKey, subject)
    with speaking(code):
        if ending == ".pdf":
            content = briefing.unit_sheet(study, unit) if unit else briefing.briefing(study)
        elif ending == ".csv":
            is_plan = subject in METHODS
            rows = plan_rows(study.plan(method)) if is_plan else assessment_rows(study.assessment())
            content = tidy.to_csv(rows, decimal_comma=decimal_comma)
        elif subject in METHODS:
            content = workbook.plan_workbook(study, method, short=short)
        else:
            content = workbook.assessment_workbook(study)
    write_file(Path(path), content)
