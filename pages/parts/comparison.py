"""One saved plan as it was quoted, or up to four side by side."""

from collections import Counter

import streamlit as st

from lexgp_core.base.language import _
from lexgp_core.library import Comparison, Entry, Library, StoreError
from lexgp_core.report.charts.differences import differences
from lexgp_core.report.exhibits import saved as exhibits
from lexgp_core.report.explain import captions
from lexgp_core.tables.sample import ILLUSTRATIVE
from pages.parts import show
from pages.parts.downloads import table_download

MOST_COMPARED = 4


def compare(library: Library, entries: list[Entry]) -> None:
    uses = Counter(entry.name for entry in entries)
    names = {
        e.id: e.name if uses[e.name] == 1 else f"{e.name} · {e.author or e.id[:4]}" for e in entries
    }
    chosen = st.multiselect(
        _("Up to four. The others are measured from the first."),
        list(names),
        list(names)[:2][::-1],
        format_func=names.__getitem__,
        placeholder=_("Type a name"),
        select_all=False,
    )[:MOST_COMPARED]
    plans = {}
    for id in chosen:
        try:
            plans[names[id]] = library.plan(id).translated()
        except StoreError as error:
            show.warnings([str(error)])
    if plans:
        side_by_side(Comparison(plans), _("These are the plans as they were saved."))


def side_by_side(comparison: Comparison, remark: str) -> None:
    plans = comparison.plans
    illustrative = any(plan.illustrative for plan in plans.values())
    show.note(remark, _(ILLUSTRATIVE) * illustrative)
    show.warnings(comparison.caveats())

    show.plain_table(exhibits.scorecard(comparison))
    show.note(captions.scorecard(comparison.noun))

    show.section(_("Settings that differ") if len(plans) > 1 else _("Settings"))
    if len(settings := exhibits.differing_settings(comparison)):
        show.table(settings, key="differing")
    else:
        show.paragraph(_("Their settings are the same."))
    if not comparison.variables:
        show.warnings([_("They have no variable in common, so their plans cannot be compared.")])
        return
    show.section(_("Totals"), captions.levels(comparison.first.scenario, comparison.noun))
    show.table(exhibits.totals(comparison), key="saved-totals")
    show.table(exhibits.levels(comparison), key="saved-levels")

    show.section(_("Who gains and who loses"))
    variable = st.selectbox(_("Variable"), comparison.variables, width=340)
    if movers := comparison.movers(variable):
        show.paragraph(*movers)
        show.chart(
            differences(comparison, variable),
            " ".join(movers),
            "differences",
            None,
            opens_units=True,
        )
        show.note(captions.ends_named(len(comparison.first.today), comparison.noun))
    show.table(by_unit := exhibits.by_unit(comparison, variable), key="saved-units")
    table_download("lexgp-comparison.csv", by_unit, illustrative=illustrative)
