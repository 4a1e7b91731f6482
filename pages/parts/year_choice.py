"""The year to plan from, where the table has several."""

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.text import finder, listing
from lexgp_core.models.negotiated import negotiated_terms
from lexgp_core.planning.study import Study
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.roles import without_units
from pages.parts import show
from pages.parts.session import workspace
from pages.parts.widgets import action, bound

_REFUSED = "refused-year"


def year_control() -> None:
    """Not beside a draft, which is of one year and has the question among its own."""
    current = workspace()
    table = current.study.table
    if len(table.years) > 1 and table.year and not current.draft:
        with st.container(key="year", width="content"):
            bound(
                st.selectbox,
                _("Year to plan from"),
                table.year,
                change_year,
                key="year",
                options=table.years,
                format_func=lambda year: _("Year {year}", year=year),
                label_visibility="collapsed",
                width=104 + 8 * min(max(map(len, table.years)), 24),
            )


def change_year(year: str, leave_out: list[str] | None = None) -> None:
    """Where the settings do not fit that year, nothing changes, and `year_refusal` says why."""
    try:
        study = _fitting(workspace().study.in_year(year), leave_out or [])
    except DataError:
        st.session_state[_REFUSED] = year, workspace().study
    else:
        workspace().move_in_time(study)


def year_refusal() -> None:
    """Until it is answered, or anything else changes."""
    year, study = st.session_state.get(_REFUSED, (None, None))
    if study is not workspace().study:
        st.session_state.pop(_REFUSED, None)
        return
    cause, units = _obstacle(study, year)
    with st.container(border=True):
        unchanged = _("The year is still {now}. In {year}:", now=study.table.year, year=year)
        show.warnings([f"{unchanged}\n{cause}"])
        if units:
            show.note(
                _(
                    "Leaving out loses no setting. It holds for every year, until you take it back "
                    "on the Data page."
                )
            )
        with st.container(horizontal=True):
            if units:
                label = _("Go to {year} without {names}", year=year, names=listing(units, most=4))
                st.button(show.literal(label), on_click=action(change_year, year, units))
            stay = _("Stay in {year}", year=study.table.year)
            st.button(show.literal(stay), on_click=st.session_state.pop, args=(_REFUSED, None))


def _fitting(study: Study, leave_out: list[str]) -> Study:
    study = study.under(without_units(study.scenario, leave_out))
    negotiated_terms(study.observations, study.scenario)
    return study


def _obstacle(study: Study, year: str) -> tuple[str, list[str]]:
    """What is wrong in that year, and the units to leave out if that would mend it."""
    causes, units = [], []
    try:
        there = study.in_year(year)
        if units := _absent(study, there):
            causes.append(
                _("The table lacks {names}, for which there are settings.", names=listing(units))
            )
        _fitting(there, units)
    except FaultyTable as error:
        causes.append(str(error))
        units = [*units, *error.units]
    except DataError as error:
        return str(error), []
    try:
        _fitting(there, units)
    except DataError:
        units = []
    return "\n".join(causes), units


def _absent(study: Study, there: Study) -> list[str]:
    """The units that have settings and no row in the other year."""
    data = study.scenario.data
    table = there.table.with_rows(data.put_back).with_row_numbers()
    names = table.text.get(finder(table.text.columns)(data.unit_column or table.unit_column))
    known = finder([*data.leave_out, *([] if names is None else names)])
    return [] if names is None else [unit for unit in study.scenario.units if not known(unit)]
