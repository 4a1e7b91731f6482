"""A card a variable: its change, its goal, and its total today and under the plan."""

from html import escape

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.base.text import amount, percent
from lexgp_core.planning.results import Plan


def cards(plan: Plan) -> None:
    st.html(f'<div class="cards">{"".join(_card(plan, name) for name in plan.totals.index)}</div>')


def _card(plan: Plan, name: str) -> str:
    total, measure = plan.totals.loc[name].to_dict(), plan.scenario.variables[name].measure
    goal = percent(total["goal_pct"])
    status = _("✓ Goal of {goal} met", goal=goal)
    if not total["met"]:
        status = _("✗ Goal of {goal} missed", goal=goal)
    amounts = f"{amount(total['today'])} → {amount(total['plan'], measure)}"
    return (
        f'<div class="card {"met" if total["met"] else "missed"}">'
        f'<p class="name"><span>{escape(name).replace("_", "_<wbr>")}</span>'
        f'<b>{percent(round(total["plan_pct"], 6))}</b></p><p class="status">{status}</p>'
        f'<p class="amounts">{escape(amounts)}</p></div>'
    )
