"""What would keep a planner from signing a plan, each with the settings that would mend it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lexgp_core.advice import reach
from lexgp_core.advice.per_head import PerHeadEffect, per_head_effects
from lexgp_core.advice.safety import is_missed_for_caution
from lexgp_core.advice.totals import with_goals, within_reach
from lexgp_core.base.language import N_, _, plural
from lexgp_core.base.text import amount, listing, percent, typed_percent
from lexgp_core.models.goals import goal_percentages
from lexgp_core.planning.results import Plan
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.features import before_rounding, unwanted
from lexgp_core.report.explain.verdict import shortfalls
from lexgp_core.scenario import FINISHES, MethodKey, Scenario
from lexgp_core.tables.roles import barring, without_units

WELL_PAST = 3
"""Percentage points by which a total passes its goal."""
FAR_CUT, FAR_RISE = 15, 75
"""Percentage points by which a unit's input falls, or its output rises, beyond the total's goal."""
FAR_FALL = 40
"""The same for an unwanted result. As a factor, it is about FAR_RISE."""
MOST_SINGLE_GOALS = 2


class Remedy(NamedTuple):
    label: str
    scenario: Scenario
    detail: str = ""


class Finding(NamedTuple):
    sentence: str
    remedies: Callable[[], list[Remedy]]
    """Some take solves, and only a page wants them."""


def finding(study: Study) -> Finding | None:
    """The one that matters in the lexGP plan. Strained goals explain any large move."""
    return strained_goals(study) or _excess(study.plan())


def strained_goals(study: Study) -> Finding | None:
    return _out_of_reach(study) or _near_reach(study)


def findings(study: Study) -> list[Finding]:
    """That and every caveat, the gravest first. Only a missed goal is graver than a wrong peer."""
    plan, main = study.plan(), list(filter(None, [finding(study)]))
    doubt = [
        Finding(sentence, lambda: suspect_peers(study, []))
        for sentence in [plan.suspect_caveat()]
        if sentence
    ]
    twice = list(filter(None, [counted_twice(study)]))
    first = twice + (doubt + main if plan.totals["met"].all() else main + doubt)
    told = [found.sentence for found in first]
    return first + [Finding(caveat, list) for caveat in plan.caveats if caveat not in told]


def counted_twice(study: Study) -> Finding | None:
    if not (found := study.observations.overlap):
        return None
    label = plural("Leave it out", "Leave out these {count}", len(found.likely))
    remedy = Remedy(
        label, without_units(study.scenario, found.likely), listing(found.likely, most=80)
    )
    return Finding(found.describe(), lambda: [remedy] if found.likely else [])


def remarks(study: Study, method: MethodKey = "lexgp") -> list[str]:
    """That finding and the effect of the limits per head, for a medium that has no buttons."""
    if method != "lexgp":
        return shortfalls(study.plan(method))
    return [found.sentence for found in [finding(study)] if found] + per_head(study)


def suspect_peers(study: Study, units: list[str]) -> list[Remedy]:
    """To bar each of these, or at once every suspect that is still a peer."""
    goals, rows = study.problem.goals, study.observations.values.index
    everyone = [
        unit for unit in study.problem.suspects if goals.reference.may_be_peer[rows.get_loc(unit)]
    ]
    remedies = [
        Remedy(_("Bar {name} as a peer", name=unit), barring(study.scenario, [unit]))
        for unit in units
    ]
    if everyone and (len(everyone) > 1 or not units):
        label = plural("Bar the suspect peer", "Bar all {count} suspect peers", len(everyone))
        remedies.append(
            Remedy(label, barring(study.scenario, everyone), listing(everyone, most=12))
        )
    return remedies


def _out_of_reach(study: Study) -> Finding | None:
    if not (missed := shortfalls(study.plan())):
        return None
    if is_missed_for_caution(study):
        missed.append(_("With every figure as reported, the goals would be within reach."))
    if reach.near_reach(study):
        missed.append(_("Goals beyond reach are also why this plan is neither even nor steady."))
    return Finding(" ".join(missed), lambda: _attainable_goals(study))


def _attainable_goals(study: Study) -> list[Remedy]:
    ignored, weighed = reach.with_missed_goals_weighed(study)
    if ignored:
        return [Remedy(_("Give {names} a weight", names=listing(ignored)), weighed)]
    remedies = _one_goal_eased(study)
    if not remedies or study.scenario.whole:  # only these are tried in whole numbers
        remedies.insert(0, _nearest_goals(study))
    if share := reach.near_reach(study):
        remedies.append(_leaving_room(study, share))
    elif (found := reach.common_fraction(study)) and found[0] < 1:
        label = _(
            "Ask {share} of every goal", share=typed_percent(math.floor(1000 * found[0]) / 10)
        )
        remedies.append(_unrounded(_with(label, study, found[1])))
    return remedies


def _nearest_goals(study: Study) -> Remedy:
    remedy = _with(_("Use the nearest goals"), study, reach.nearest_attainable(study))
    if study.scenario.whole and not study.under(remedy.scenario).plan().totals["met"].all():
        return _unrounded(remedy)
    return remedy


def _unrounded(remedy: Remedy) -> Remedy:
    """For goals that are known to be attainable only with fractions."""
    if not (note := before_rounding(remedy.scenario)):
        return remedy
    return remedy._replace(detail=f"{remedy.detail.removesuffix('.')}. {note}")


def _one_goal_eased(study: Study) -> list[Remedy]:
    """Each goal that, moved alone to its edge, lets all be met. The one most overdone is first."""
    eased = []
    for name, goal in goal_percentages(study.observations, study.scenario).items():
        role = study.scenario.role_of(name)
        best = reach.best_change(study, name)
        # Where only rounding misses a goal, its edge lies beyond it and would ease nothing.
        if math.isfinite(best) and role.sign * goal < min(0, role.sign * best):
            edge = within_reach(best, role, 1)
            label = _("Set {variable} to {edge}", variable=name, edge=percent(edge))
            remedy = Remedy(
                label, with_goals(study.scenario, {name: edge}), _("Every goal is then met.")
            )
            eased.append((-edge / goal, name, _unrounded(remedy)))
    return [remedy for _kept, _name, remedy in sorted(eased)[:MOST_SINGLE_GOALS]]


def _near_reach(study: Study) -> Finding | None:
    if not (share := reach.near_reach(study)):
        return None
    sentence = _(
        "Your goals ask for {share} of all that can be attained. So near the edge no plan is even "
        "or steady: the goals are the cause, and not the rule.",
        share=typed_percent(round(100 * share)),
    )
    return Finding(sentence, lambda: [_leaving_room(study, share)])


def _leaving_room(study: Study, share: float) -> Remedy:
    return _with(_("Use goals that leave room"), study, reach.with_room(study, share))


def _with(label: str, study: Study, scenario: Scenario) -> Remedy:
    before, after = (goal_percentages(study.observations, s) for s in (study.scenario, scenario))
    changes = [
        f"{name} {typed_percent(goal, signed=True)}"
        for name, goal in after.items()
        if goal != before[name]
    ]
    return Remedy(label, scenario, listing(changes, most=8))


def _excess(plan: Plan) -> Finding | None:
    """Where the plan does far more than was asked, of a total or of one unit."""
    far, limits = _far_move(plan)
    if not (sentence := " ".join(filter(None, [_past_goals(plan), far]))):
        return None
    evenly = Remedy(
        _(FINISHES["even"].label), plan.scenario.under_rule("even"), _(FINISHES["even"].summary)
    )
    return Finding(sentence, lambda: [evenly] * FINISHES[plan.scenario.finish].holds_p2 + limits)


def _past_goals(plan: Plan) -> str:
    totals = plan.totals
    past = totals[totals["met"] & ((totals["plan_pct"] - totals["goal_pct"]).abs() > WELL_PAST)]
    if past.empty or not FINISHES[plan.scenario.finish].takes_every_saving:
        return ""
    message = N_("Taking every saving goes well past the goal in {names}.")
    if past.index.isin(unwanted(plan.scenario)).any():
        message = N_("This rule goes well past the goal in {names}.")
    return _(message, names=listing([*past.index], most=3))


def _far_move(plan: Plan) -> tuple[str, list[Remedy]]:
    """The deepest cut comes first, since that is what a ministry has to defend."""
    goals, names, scenario = plan.problem.goals, plan.scenario.adjustable, plan.scenario
    change, asked = (
        np.nan_to_num(plan.change_pct[names].to_numpy()),
        plan.totals["goal_pct"].to_numpy(),
    )
    for way, among, far, bounds in (
        (-1, goals.is_input, FAR_CUT, goals.limits.below),
        (1, goals.is_desirable, FAR_RISE, goals.limits.above),
        (-1, np.isin(names, unwanted(scenario)), FAR_FALL, goals.limits.below),
    ):
        key = "max_cut_pct" if way < 0 else "max_rise_pct"
        unlimited = np.array([getattr(scenario.variables[name], key) is None for name in names])
        unagreed = np.isnan(bounds.own) & np.isnan(goals.own_change) & among & unlimited
        wanted = np.maximum(0, way * asked)
        moves = np.where(unagreed & (way * change > wanted + far), way * change, 0)
        if moves.any():
            r, q = divmod(int(moves.argmax()), len(names))
            sentence = _(
                "The plan asks a very large change of {name}: {change} in {variable}.",
                name=plan.problem.observations.called(plan.observed.index[r]),
                change=percent(change[r, q]),
                variable=names[q],
            )
            is_cut = goals.is_input[q]
            cap = 5.0 * math.ceil(((wanted[among].max() if is_cut else wanted[q]) + far / 3) / 5)
            cap = min(cap, 100.0) if way < 0 else cap
            if is_cut:
                label = _("Limit every cut to {limit}", limit=typed_percent(cap))
                return sentence, [Remedy(label, scenario.with_moves_limited(cap, cuts=True))]
            message = (
                N_("Limit falls in {variable} to {limit}")
                if way < 0
                else N_("Limit rises in {variable} to {limit}")
            )
            label = _(message, variable=names[q], limit=typed_percent(cap))
            return sentence, [Remedy(label, scenario.edit("variables", names[q], **{key: cap}))]
    return "", []


def per_head(study: Study) -> list[str]:
    """Who each floor lifts, or ceiling holds down, and what that means for the others."""
    return [_per_head(effect, study) for effect in per_head_effects(study)]


def _per_head(effect: PerHeadEffect, study: Study) -> str:
    measure, is_floor = study.scenario.variables[effect.variable].measure, effect.limit == "floor"
    if not effect.moved:
        idle = (
            N_("The floor per head on {variable} lifts nobody.")
            if is_floor
            else N_("The ceiling per head on {variable} holds nobody down.")
        )
        return _(idle, variable=effect.variable)
    moved = (
        N_("The floor per head on {variable} lifts {units} ({names}) by {amount} in all.")
        if is_floor
        else N_(
            "The ceiling per head on {variable} holds {units} ({names}) down by {amount} in all."
        )
    )
    role = study.scenario.role_of(effect.variable)
    others = _(
        N_(
            "Against the plan without it, the others get {amount} ({change} of what they have "
            "today)."
        )
        if role.is_input and role.has_goal
        else N_(
            "Against the plan without it, the others' targets move by {amount} ({change} of "
            "today's figures)."
        ),
        amount=amount(effect.others, measure, signed=True),
        change=percent(effect.others_pct),
    )
    who = _(
        moved,
        variable=effect.variable,
        units=study.noun.count(len(effect.moved)),
        names=listing(effect.moved, most=8),
        amount=amount(effect.amount, measure),
    )
    unchanged = _("The others have as much in all as without it.")
    return f"{who} {others if effect.others else unchanged}"
