"""The curve between two totals, and the cost of tightening one goal."""

from functools import partial

import streamlit as st

from lexgp_core.advice.prices import tightening
from lexgp_core.advice.totals import with_goals
from lexgp_core.advice.trade_off import TradeOff, trade_off
from lexgp_core.base.language import _
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.study import Study
from lexgp_core.report.charts import trade_off as charts
from lexgp_core.report.exhibits import advice as exhibits
from lexgp_core.report.explain import advice, captions
from pages.parts import show
from pages.parts.boxes import number_box
from pages.parts.downloads import table_download
from pages.parts.session import workspace
from pages.parts.widgets import action, remembered


def trade_offs(study: Study) -> None:
    names, goals = study.scenario.adjustable, goal_percentages(study.observations, study.scenario)
    with st.container(horizontal=True):
        first = st.selectbox(_("This variable"), names, key="first", width=300)
        others = [name for name in names if name != first]
        second = st.selectbox(
            _("Against this one"), others, len(others) - 1 if others else None, width=300
        )
    if second:
        _curve(trade_off(study, first, second), goals)

    show.section(_("What a tighter goal costs"))
    rows = tightening(study, first)
    sentence = _(
        "The average amount by which {unit.the_many} miss their own goals, as the goal for "
        "{variable} moves and the others stay.",
        unit=study.noun,
        variable=first,
    )
    show.note(sentence, captions.blend(study.scenario))
    figure = charts.tightening(rows, first, goals[first])
    show.chart(figure, sentence, "tightening", lambda: exhibits.tightening(rows))


def _curve(curve: TradeOff, goals: dict[str, float]) -> None:
    first, second = curve.corners.columns
    low, high = curve.corners[first].iloc[[0, -1]]

    def move_to(change: float) -> None:
        change = min(high, max(low, change))
        point = {first: change, second: curve.second_at(change)}
        workspace().apply(with_goals(workspace().study.scenario, point))

    def clicked() -> None:
        for point in st.session_state["curve"]["selection"]["points"]:
            if point["curve_number"] == 0:
                move_to(point["x"])

    show.paragraph(advice.curve(curve))
    if not curve.others_met:
        show.warnings(
            [_("The other goals cannot all be met, and are held as near as they can be.")]
        )
    figure, figures = charts.trade_off(curve, goals), lambda: exhibits.corners(curve)
    show.chart(figure, advice.curve(curve), "curve", figures, on_select=action(clicked))
    show.note(advice.exactness(curve), _("Click a point to make it your goals, or type one."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = show.literal(_("Goal for {variable}, %", variable=first))
        point, set_point = remembered(f"point:{first}", float(goals[first]))
        number_box(label, point, set_point, key=f"point:{first}", width=240)
        typed = partial(remembered, f"point:{first}", point)  # as it is at the click
        st.button(_("Move to the edge there"), on_click=action(lambda: move_to(typed()[0])))
        table_download("lexgp-trade-off.csv", exhibits.corners(curve))
