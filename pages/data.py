"""Can I use my own figures?"""

from dataclasses import replace

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _, plural
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits.data import statistics
from lexgp_core.report.export.workbook import template
from lexgp_core.report.inspection import as_read, table_read
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.joined_roles import unmatched_units
from lexgp_core.tables.nouns import noun_for
from pages.parts import draft as drafts
from pages.parts import features, joining, roles, session, show, uploads, year_files
from pages.parts.downloads import download
from pages.parts.session import Draft
from pages.parts.widgets import action


def checked(study: Study, draft: Draft | None) -> bool:
    """Show all that is wrong with the columns in use, with the offer to leave units out."""
    try:
        show.warnings([*study.cautions(), *study.doubts()])
    except FaultyTable as error:
        noun = noun_for(study.scenario.data.unit_column or study.table.unit_column)
        joins = [other.joined for other in (draft.others if draft else ()) if other.joined]
        if error.units and set(error.units) <= unmatched_units(study.table, study.scenario, joins):
            message = N_("Not in every file: {units}. Match the names above, or leave them out.")
            show.error(_(message, units=noun.count(len(error.units))))
        else:
            show.error(str(error))
        if error.units:
            label = plural(
                "Leave out {unit.the_one} at fault",
                "Leave out the {count} {unit.many} at fault",
                len(error.units),
                unit=noun,
            )
            st.button(label, on_click=action(drafts.leave_out, error.units))
        return False
    except DataError as error:
        show.error(str(error))
        return False
    return True


def what_was_read(study: Study) -> str:
    files = [study.table.name, *(each.file or str(each.sheet) for each in study.scenario.data.join)]
    table = replace(study.table, name=" + ".join(files)) if files[1:] else study.table
    left_out = len(study.scenario.data.leave_out)
    more = plural("{count} is left out.", "{count} are left out.", left_out) if left_out else ""
    return f"{table_read(table)} {more}".strip()


def use_draft() -> None:
    drafts.adopt()
    st.switch_page("plan.py")


draft = session.workspace().draft
shown = draft.study if draft else session.study()
if draft and not shown:
    show.answer(
        _("This file has not been read yet."), _("Your table and settings are as they were.")
    )
elif draft and shown:
    show.answer(what_was_read(shown), _("Check the roles below, and then use the table."))
elif shown:
    show.answer(what_was_read(shown), _("Upload a spreadsheet to plan with other figures."))

with st.container(horizontal=True, vertical_alignment="bottom"):
    uploads.table_upload()
    download(_("Template"), "lexgp-template.xlsx", lambda _now: template())
with st.container():
    if draft:
        uploads.reading_choices(draft)
    # The notes on a file that is being joined stand beside that file.
    noted = draft.first if draft and draft.others and shown else shown
    if noted and noted.table.notes:
        st.info(show.literal("\n".join(noted.table.notes)), icon=":material/info:")
if shown:
    with st.container():
        joining.other_files(draft)
        if not draft:
            year_files.other_years(shown)

usable = False
if shown:
    show.section(_("The role of each column"))
    roles.editor(shown)
    features.editor(shown)
    with st.container():
        if usable := checked(shown, draft):
            roles.likely_aggregates(shown)
    roles.left_out(shown)
if draft:
    with st.container(horizontal=True):
        st.button(
            _("Use this table"),
            on_click=action(use_draft),
            type="primary",
            disabled=not (usable and draft.is_joined),
        )
        st.button(_("Discard"), on_click=drafts.discard)

if shown:
    show.section(_("The table as it was read"))
    show.table(as_read(shown.table), key="preview", most_cells=10_000)
    if usable:
        show.section(_("Summary statistics"))
        show.table(statistics(shown.observations, shown.scenario), key="statistics")

show.section(_("The scenario as a file"))
show.note(
    _(
        "A scenario holds the roles, goals, weights and limits, and not the figures. A workbook "
        "from the Plan page holds both, and opens here too."
    )
)
with st.container(horizontal=True, vertical_alignment="bottom"):
    uploads.scenario_upload()
    download(_("Scenario"), "scenario.toml", uploads.scenario_file)
