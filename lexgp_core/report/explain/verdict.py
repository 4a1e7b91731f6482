"""The sentence that each page opens with."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from lexgp_core.base.language import _, digits, plural
from lexgp_core.base.text import amount, listing, percent, typed_percent
from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.planning.scorecard import GOAL_TOLERANCE, SINGLED_OUT, Move
from lexgp_core.planning.steps import limits_reached
from lexgp_core.report.explain.features import unwanted
from lexgp_core.scenario import FINISHES, ROLES, FinishKey


def verdict(plan: Plan) -> str:
    totals = plan.totals
    count, missed = len(totals), int((~totals["met"]).sum())
    if not missed:
        return plural("The system goal is met.", "All {count} system goals are met.", count)
    if count == 1:
        return _("The system goal is missed.")
    return plural(
        "{count} of the {goals} system goals is missed.",
        "{count} of the {goals} system goals are missed.",
        missed,
        goals=count,
    )


def shortfalls(plan: Plan) -> list[str]:
    """Which system goals are missed, and by how much."""
    sentences = []
    for name, total in plan.totals[~plan.totals["met"]].iterrows():
        variable = plan.scenario.variables[str(name)]
        look_alike = percent(total["goal_pct"]) == percent(total["plan_pct"])
        write = partial(typed_percent, signed=True) if look_alike else percent
        sentence = _(
            "{variable}: the goal is {goal} and the plan reaches {plan}, a miss of {shortfall}.",
            variable=name,
            goal=write(total["goal_pct"]),
            plan=write(total["plan_pct"]),
            shortfall=amount(total["shortfall"], variable.measure),
        )
        if not variable.weight:
            sentence += " " + _("Its weight is zero, so the plan does not pursue it.")
        elif plan.continuous and plan.continuous.totals["met"][str(name)]:
            sentence += " " + _("It is met with fractions, so rounding is the cause.")
        elif stopped := int((limits_reached(plan)[name] != "").sum()):
            units = plan.noun.count(stopped)
            sentence += " " + _("Your limits stop it at {units}.", units=units)
        sentences.append(sentence)
    return sentences


def who_loses(plan: Plan) -> str:
    """The second half of a headline."""
    if not plan.totals["goal_pct"].any() and _is_today(plan):
        return _("Nothing is asked yet, so nothing changes: set your goals.")
    if not plan.totals["goal_pct"].any() and plan.continuous and _is_today(plan.continuous):
        return _("Nothing is asked yet, so only rounding changes anything: set your goals.")
    if not (cut := plan.scorecard.deepest_cut):
        return _("No {unit.one} is cut.", unit=plan.noun)
    name = plan.problem.observations.called(cut.unit)
    if others := cut.others:
        return plural(
            "{name} and {count} other lose most.",
            "{name} and {count} others lose most.",
            others,
            name=name,
            unit=plan.noun,
        )
    return _("{name} loses most.", name=name)


def _is_today(plan: Plan) -> bool:
    return plan.targets.equals(plan.observed)


def who(move: Move, title: Callable[[str], str]) -> str:
    others = [_("{count} more", count=digits(move.others))] if move.others else []
    return listing([title(move.unit), *others])


def scorecard(plan: Plan) -> str:
    """What a headline and the deepest cut leave of the scorecard."""
    card, sentences = plan.scorecard, []
    if rise := card.steepest_rise:
        sentences.append(
            _(
                "Steepest rise in a result: {change} in {variable}, at {name}.",
                change=percent(rise.change_pct),
                variable=rise.variable,
                name=who(rise, plan.problem.observations.called),
            )
        )
    if fall := _steepest_fall(plan):
        sentences.append(fall)
    sentences.append(
        _(
            "Singled out, by over {points} points from the system's change: {count} of {units}.",
            points=SINGLED_OUT,
            count=digits(card.singled_out),
            units=plan.noun.count(len(plan.observed)),
        )
    )
    shares = [
        _(
            "{share} of {variable}",
            share=percent(round(100 * share, 6), signed=False),
            variable=name,
        )
        for name, share in card.changing_hands.items()
        if share
    ]
    return " ".join(
        sentences + [_("Changes hands: {shares}.", shares=listing(shares, most=3))] * bool(shares)
    )


def _steepest_fall(plan: Plan) -> str:
    """It is no cut, and can be as much to ask."""
    change = plan.change_pct[unwanted(plan.scenario)].sort_index().round(6)
    if not (change < 0).any(axis=None):
        return ""
    variable = str(change.min().idxmin())
    at = change.index[change[variable] == change[variable].min()]
    move = Move(at[0], variable, change[variable].min(), len(at) - 1)
    return _(
        "Steepest fall asked in an unwanted result: {change} in {variable}, at {name}.",
        change=percent(move.change_pct),
        variable=variable,
        name=who(move, plan.problem.observations.called),
    )


def hardest_hit(plan: Plan) -> str:
    """The unit to show first: the one that loses most, or else the one of which most is asked."""
    move = plan.scorecard.deepest_cut or plan.scorecard.steepest_rise
    return move.unit if move else str(plan.observed.index[0])


def efficiency(assessment: Assessment) -> str:
    scores, noun = assessment.scores["vrs"], assessment.noun
    # A slack in a variable of weight zero does not score.
    unscored = (assessment.slacks / assessment.observed.mean()).max(axis=1)
    efficient = (scores == 0) & (unscored <= GOAL_TOLERANCE)
    if efficient.all():
        return _("No {unit.one} shows any slack for its size.", unit=noun)
    return plural(
        "{count} of the {units} is efficient for its size; {worst} has the most slack.",
        "{count} of the {units} are efficient for their size; {worst} has the most slack.",
        int(efficient.sum()),
        units=noun.count(len(scores)),
        unit=noun,
        worst=assessment.problem.observations.called(
            str((scores if scores.any() else unscored).idxmax())
        ),
    )


def room(assessment: Assessment) -> str:
    """What the slacks add up to."""
    names = assessment.scenario.adjustable
    change = 100 * (assessment.targets[names].sum() / assessment.observed[names].sum() - 1)
    return _(
        "If each caught up with the best of its size, the totals would move like this: {changes}.",
        unit=assessment.noun,
        changes=listing([f"{name} {percent(round(change[name], 6))}" for name in names], most=8),
    )


def lowest_score(assessment: Assessment, scores: "pd.Series[float]") -> str:
    if not scores.min() < 1:
        return ""
    return _(
        "Going by its peers, {name} could do the same with {lowest} of its inputs, and the typical "
        "{unit.one} with {typical}.",
        name=assessment.problem.observations.called(str(scores.idxmin())),
        lowest=percent(100 * scores.min(), signed=False),
        typical=percent(100 * scores.median(), signed=False),
        unit=assessment.noun,
    )


def against_other_rules(plans: Mapping[FinishKey, Plan], chosen: FinishKey) -> str:
    """By the deepest cut."""

    def depth(key: FinishKey) -> str:
        cut = plans[key].scorecard.deepest_cut
        return percent(-cut.change_pct if cut else 0, signed=False)

    others = [f"{depth(key)} ({_(FINISHES[key].label).lower()})" for key in plans if key != chosen]
    if not others:
        return _("Under your rule the deepest cut is {ours}.", ours=depth(chosen))
    return _(
        "Under your rule the deepest cut is {ours}, against {others}.",
        ours=depth(chosen),
        others=listing(others),
    )


def against_flat(flat: Plan) -> str:
    if not flat.unattainable:
        return _(
            "Every {unit.one} could attain a flat cut: the same percentages for all.",
            unit=flat.noun,
        )
    return _(
        "A flat cut, with the same percentages for all, would ask of {count} of the {units} more "
        "than any mix of peers achieves: {names}.",
        count=digits(len(flat.unattainable)),
        units=flat.noun.count(len(flat.observed)),
        names=listing(flat.unattainable, most=12),
        unit=flat.noun,
    )


def for_unit(plan: Plan, unit: str) -> str:
    """The unit's furthest move in each role. Among inputs, its deepest cut comes first."""
    change, moves = plan.change_pct.loc[[unit], plan.scenario.adjustable].iloc[0].round(6), []
    for role in ROLES.values():
        among = change[[plan.scenario.role_of(name) is role for name in change.index]]
        if among.abs().max() > 0:
            is_cut = role.is_input and among.min() < 0
            name = str(among.idxmin() if is_cut else among.abs().idxmax())
            moves.append(_("{change} in {variable}", change=percent(among[name]), variable=name))
    if not moves:  # a limit can move a link alone
        links = plan.change_pct.loc[[unit], plan.scenario.links].iloc[0].round(6)
        moves = [
            _("{change} in {variable}", change=percent(pct), variable=link)
            for link, pct in links[links.abs() > 0].items()
        ]
    name = plan.problem.observations.called(unit)
    if moves:
        return _("For {name}, the plan means {moves}.", name=name, moves=listing(moves))
    if change.isna().any():
        return _("For {name}, the plan only starts what is now at zero.", name=name)
    return _("For {name}, the plan changes nothing.", name=name)


def cuts_in_amounts(plan: Plan, unit: str) -> str:
    """In the posts or euros that its rector counts in."""
    change = (plan.targets.loc[[unit]] - plan.observed.loc[[unit]]).iloc[0]
    cuts = [
        _(
            "{change} in {variable}",
            change=amount(-change[name], plan.scenario.variables[name].measure),
            variable=name,
        )
        for name in plan.scenario.adjustable_inputs
        if plan.change_pct[name][unit] < -1e-6
    ]
    return _("It loses {cuts}.", cuts=listing(cuts)) if cuts else ""
