"""A result as tidy rows, with the same headings in every language."""

import pandas as pd

from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.tables.sample import ILLUSTRATIVE


def plan_rows(plan: Plan) -> pd.DataFrame:
    """One row per unit and variable. A fixed variable's goal and target are today's figure,
    and a link has no goal."""
    frames = {
        "today": plan.observed,
        "goal": plan.goals.drop(columns=plan.scenario.links).reindex_like(plan.observed),
        "target": plan.targets,
        "change": plan.targets - plan.observed,
        "change_pct": plan.change_pct,
    }
    if plan.continuous:
        frames["continuous_target"] = plan.continuous.targets
    index = pd.MultiIndex.from_product([plan.observed.index, plan.observed.columns])
    figures = {name: frame.to_numpy().ravel() for name, frame in frames.items()}
    rows = pd.DataFrame(figures, index.set_names(["unit", "variable"])).reset_index()
    variables = plan.scenario.variables
    rows.insert(2, "role", rows["variable"].map({n: v.kind for n, v in variables.items()}))
    rows.insert(3, "measure", rows["variable"].map({n: v.measure for n, v in variables.items()}))
    if (groups := plan.problem.observations.groups) is not None:
        rows.insert(1, "group", rows["unit"].map(groups))
    return noted(rows, plan.illustrative)


def every_score(assessment: Assessment) -> pd.DataFrame:
    scores = assessment.scores.join(assessment.radial)
    return scores.assign(suspect=assessment.suspect, influence=assessment.influence)


def assessment_rows(assessment: Assessment) -> pd.DataFrame:
    parts = [every_score(assessment)]
    if assessment.score_range is not None:
        parts.append(assessment.score_range)
    parts += [scores.add_prefix(f"{name}: ") for name, scores in assessment.processes.items()]
    rows = pd.concat(parts, axis=1).rename_axis("unit").reset_index()
    return noted(rows, assessment.illustrative)


def noted(rows: pd.DataFrame, illustrative: bool) -> pd.DataFrame:
    """Every row of made-up figures says so, since rows get copied on their own."""
    return rows.assign(note=ILLUSTRATIVE) if illustrative else rows
