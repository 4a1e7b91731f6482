"""CSV for other programs: one row an observation, and the same headings in every language."""

import pandas as pd

from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.report.exhibits import Exhibit
from lexgp_core.tables.sample import ILLUSTRATIVE

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def plan_rows(plan: Plan) -> pd.DataFrame:
    """One row per unit and variable. A fixed variable's goal and target are today's figure."""
    frames = {
        "today": plan.observed,
        "goal": plan.goals,
        "target": plan.targets,
        "change": plan.targets - plan.observed,
        "change_pct": plan.change_pct,
    }
    index = pd.MultiIndex.from_product([plan.observed.index, plan.observed.columns])
    figures = {name: frame.to_numpy().ravel() for name, frame in frames.items()}
    rows = pd.DataFrame(figures, index.set_names(["unit", "variable"])).reset_index()
    variables = plan.scenario.variables
    rows.insert(2, "role", rows["variable"].map({n: v.kind for n, v in variables.items()}))
    rows.insert(3, "measure", rows["variable"].map({n: v.measure for n, v in variables.items()}))
    if (groups := plan._observations.groups) is not None:
        rows.insert(1, "group", rows["unit"].map(groups))
    return noted(rows, plan.illustrative)


def assessment_rows(assessment: Assessment) -> pd.DataFrame:
    return noted(assessment.scores.rename_axis("unit").reset_index(), assessment.illustrative)


def noted(rows: pd.DataFrame, illustrative: bool) -> pd.DataFrame:
    """Every row of made-up figures says so, since rows get copied on their own."""
    return rows.assign(note=ILLUSTRATIVE) if illustrative else rows


def to_csv(rows: pd.DataFrame, *, decimal_comma: bool = False) -> bytes:
    """With `decimal_comma`, as a Spanish Excel reads it: semicolons and a byte-order mark."""
    text = (
        rows.map(_as_text)
        .rename(columns=_as_text)
        .to_csv(
            index=False,
            sep=";" if decimal_comma else ",",
            decimal="," if decimal_comma else ".",
            float_format="%.15g",
            lineterminator="\r\n",
        )
    )
    return text.encode("utf-8-sig" if decimal_comma else "utf-8")


def _as_text(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell


def exhibit_rows(exhibit: Exhibit) -> pd.DataFrame:
    """A table from a page, under its own headings."""
    return pd.DataFrame(list(exhibit.rows()), columns=[c.heading for c in exhibit.columns])
