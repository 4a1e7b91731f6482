"""What the pages say of a plan, as DataFrames."""

from typing import Any

import pandas as pd

from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.unit import explanations
from lexgp_core.report.explain.why import Reasons, cause_names


def scorecard(*plans: Plan) -> pd.DataFrame:
    """The few figures by which to judge plans, with a row for each in the order given.

    The columns are `method`, `goals_met`, `goals`, `singled_out` and `unattainable`;
    `deepest_cut_pct` and `steepest_rise_pct`, each with its `_unit` and `_variable`, and empty
    where there is none; and a fraction for each input, such as `changing_hands: Staff`.

    Parameters:
        plans: from `allocate` or `suggest`.

    Errors:
        TypeError for anything but plans.

    Example:
        >>> scorecard(allocate(*load()), allocate(*load(), "flat"))["method"].tolist()
        ['lexgp', 'flat']
    """
    return pd.DataFrame([_row(_checked(plan)) for plan in plans])


def _row(plan: Plan) -> dict[str, Any]:
    card, counts = plan.scorecard, ("goals_met", "goals", "singled_out", "unattainable")
    row: dict[str, Any] = {"method": plan.method} | {key: getattr(card, key) for key in counts}
    for key, move in (("deepest_cut", card.deepest_cut), ("steepest_rise", card.steepest_rise)):
        row[f"{key}_pct"] = move.change_pct if move else float("nan")
        row[f"{key}_unit"], row[f"{key}_variable"] = move and move.unit, move and move.variable
    return row | {f"changing_hands: {name}": part for name, part in card.changing_hands.items()}


def reasons(plan: Plan) -> pd.DataFrame:
    """Why each target is what it is, by unit and adjustable variable.

    `today` + `share` (of the system's change) + `slack` + `rest` = `target`. `cause` says why
    there is a rest, and `why` has the unit's explanation in sentences. Only lexGP works in such
    steps, so another method's plan has just `today`, `target` and `why`.

    Parameters:
        plan: from `allocate` or `suggest`.

    Errors:
        TypeError for anything but a plan. Interrupted.

    Example:
        >>> list(reasons(allocate(*load())).loc["UGR"])
        ['today', 'share', 'slack', 'rest', 'target', 'cause', 'why']
    """
    found, names = Reasons(_checked(plan)), plan.scenario.adjustable
    frames = {"today": plan.observed, "target": plan.targets}
    if plan.method == "lexgp":
        steps = found.steps
        parts = {"share": steps.share, "slack": steps.slack, "rest": steps.rest}
        frames = {"today": plan.observed, **parts, "target": plan.targets, "cause": steps.cause}
    index = pd.MultiIndex.from_product([plan.targets.index, names], names=["unit", "variable"])
    rows = pd.DataFrame(
        {k: frame[names].to_numpy().flatten() for k, frame in frames.items()}, index
    )
    if "cause" in rows:
        rows["cause"] = cause_names(rows["cause"])
    return rows.assign(why=[sentences for sentences in explanations(found) for _name in names])


def _checked(plan: object) -> Plan:
    if not isinstance(plan, Plan):
        raise TypeError("Pass a Plan, such as allocate(table, scenario).")
    return plan
