"""The sentence that each page opens with."""

from collections.abc import Mapping
from functools import partial

from lexgp_core.base.language import _, plural
from lexgp_core.base.text import amount, listing, percent, typed_percent
from lexgp_core.planning.measures import adjustable_inputs, average_miss, own_misses
from lexgp_core.planning.results import GOAL_TOLERANCE, SAME_P1, Assessment, Plan
from lexgp_core.planning.steps import limits_reached
from lexgp_core.scenario import METHODS, MethodKey
from lexgp_core.tables.nouns import noun_for
from lexgp_core.tables.table import Table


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
        elif stopped := int((limits_reached(plan)[name] != "").sum()):
            units = plan.noun.count(stopped)
            sentence += " " + _("Your limits stop it at {units}.", units=units)
        sentences.append(sentence)
    return sentences


def for_the_units(plan: Plan) -> str:
    return " ".join(filter(None, [deepest_cut(plan), own_goals(plan), worst_miss(plan)]))


def own_goals(plan: Plan) -> str:
    """How the units fare against their own goals."""
    met = plan.goals_met.to_numpy()
    return plural(
        "Under this plan, {count} of the {units} meets every goal of its own; in all, {share} of "
        "those goals are met.",
        "Under this plan, {count} of the {units} meet every goal of their own; in all, {share} of "
        "those goals are met.",
        int(met.all(axis=1).sum()),
        units=plan.noun.count(len(met)),
        unit=plan.noun,
        share=percent(100 * met.mean(), signed=False),
    )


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
        worst=(scores if scores.any() else unscored).idxmax(),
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


def against_others(plans: Mapping[MethodKey, Plan]) -> str:
    """The units' average miss, among the methods that keep the limits and match lexGP's P1."""
    most = plans["lexgp"].achievement["P1"] + SAME_P1
    rivals = {
        method: average_miss(plan)
        for method, plan in plans.items()
        if method != "lexgp" and plan.achievement["P1"] <= most and not plan.method_caveats()
    }
    if not rivals:
        return _("No other method comes as near to the system goals as LexGP.")
    best = min(rivals, key=rivals.__getitem__)
    return _(
        "Under LexGP {unit.the_many} miss their own goals by {ours}, against {theirs} under the "
        "best alternative, {method}.",
        unit=plans["lexgp"].noun,
        ours=_two_digits(average_miss(plans["lexgp"])),
        method=_(METHODS[best].label),
        theirs=_two_digits(rivals[best]),
    )


def _two_digits(miss: float) -> str:
    return percent(miss, signed=False) if miss >= 1 else typed_percent(float(f"{miss:.2g}"))


def worst_miss(plan: Plan) -> str:
    misses = own_misses(plan)
    if not misses.any():
        return ""
    return _(
        "The worst miss is at {name}, which falls short of its own by {miss} on average.",
        name=misses.idxmax(),
        miss=percent(misses.max(), signed=False),
    )


def deepest_cut(plan: Plan) -> str:
    """Over every unit and input. It is seldom at the unit with the worst miss."""
    changes = plan.change_pct[adjustable_inputs(plan)].round(6)
    if not (changes < 0).any(axis=None):
        return ""
    variable = str(changes.min().idxmin())
    deepest = changes[variable].min()
    return _(
        "The deepest cut is {change} in {variable}, at {names}.",
        change=percent(deepest),
        variable=variable,
        names=listing(changes.index[changes[variable] == deepest].tolist(), most=2),
    )


def for_unit(plan: Plan, unit: str) -> str:
    """The unit's furthest move in an input, and in an output."""
    change, moves = plan.change_pct.loc[[unit], plan.scenario.adjustable].iloc[0].round(6), []
    for is_input in (True, False):
        among = change[[plan.scenario.role_of(name).is_input == is_input for name in change.index]]
        if among.abs().max() > 0:
            name = str(among.abs().idxmax())
            moves.append(_("{change} in {variable}", change=percent(among[name]), variable=name))
    if moves:
        return _("For {name}, the plan means {moves}.", name=unit, moves=listing(moves))
    if change.isna().any():
        return _("For {name}, the plan only starts what is now at zero.", name=unit)
    return _("For {name}, the plan changes nothing.", name=unit)


def table_read(table: Table) -> str:
    return plural(
        "{file} has {units} and {count} column of figures.",
        "{file} has {units} and {count} columns of figures.",
        len(table.numeric_columns),
        file=table.name,
        units=noun_for(table.unit_column).count(len(table.text)),
    )
