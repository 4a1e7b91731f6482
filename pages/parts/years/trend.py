"""Who did more with less between two of the table's years."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.planning import trend as trends
from lexgp_core.planning.study import Study
from lexgp_core.planning.years import Year
from lexgp_core.report.charts.trend import trend as trend_chart
from lexgp_core.report.exhibits.years import trend_by_unit
from lexgp_core.report.explain import years as words
from lexgp_core.report.export.trend import trend_workbook
from pages.parts import show
from pages.parts.downloads import download, table_download


def trend(study: Study, opening: DeltaGenerator) -> None:
    years = study.table.years
    with st.container(horizontal=True):
        first = st.selectbox(_("From"), years[:-1], width=200)
        after = years[years.index(first) + 1 :]
        later = st.selectbox(_("To"), after, len(after) - 1, width=200)
    try:
        found = trends.trend(Year.among(study, first), Year.among(study, later))
    except DataError as error:
        with opening:
            show.answer(_("These two years cannot be compared."))
        show.error(str(error))
        return
    with opening:
        show.opening(summary := words.trend_summary(found))
    show.warnings(filter(None, [words.left_out(found.left_out, study.noun)]))
    show.note(words.missing_indices(found))
    show.chart(trend_chart(found), summary, "trend", None, opens_units=True)
    show.table(by_unit := trend_by_unit(found), key="trend:rows")
    show.note(words.how_to_read_trend())
    with st.container(horizontal=True):
        download(_("Excel workbook"), "lexgp-trend.xlsx", lambda _now: trend_workbook(found, None))
        table_download("lexgp-trend.csv", by_unit)
