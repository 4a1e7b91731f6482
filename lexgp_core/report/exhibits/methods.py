"""Plans side by side, in figures."""

from collections.abc import Mapping

from lexgp_core.base.language import _
from lexgp_core.planning.measures import changing_hands, largest_cut
from lexgp_core.planning.results import Plan
from lexgp_core.report.exhibits.exhibit import COUNT, SCORE, SHARE, Column, Exhibit
from lexgp_core.scenario import METHODS, MethodKey


def side_by_side(plans: Mapping[MethodKey, Plan]) -> Exhibit:
    columns = [Column(_("Method"), [_(METHODS[method].label) for method in plans])]
    each = list(plans.values())
    hands = [changing_hands(plan) for plan in each]
    columns += [
        Column(_("System goals met"), [plan.totals["met"].sum() for plan in each], COUNT),
        Column(_("Own goals met"), [100 * p.goals_met.to_numpy().mean() for p in each], SHARE),
        Column(_("Own miss (P2)"), [plan.achievement["P2"] for plan in each], SCORE),
        Column(_("Cannot attain it"), [len(plan.unattainable) for plan in each], COUNT),
        Column(_("Largest cut"), [largest_cut(plan) for plan in each], SHARE),
        *(
            Column(_("Moved: {variable}", variable=name), [h[name] for h in hands], SHARE)
            for name in hands[0].index
        ),
    ]
    return Exhibit(_("The methods side by side"), columns)
