"""What a figure shows and what its terms mean, for the page, its text alternative and the PDF."""

import pandas as pd

from lexgp_core.base.language import N_, _, digits
from lexgp_core.base.text import amount, listing, percent, typed_percent
from lexgp_core.planning.results import Plan, Result
from lexgp_core.planning.scorecard import SINGLED_OUT
from lexgp_core.report.explain.excerpts import EACH_END, MOST_UNITS
from lexgp_core.report.explain.features import unwanted
from lexgp_core.scenario import FINISHES, Scenario
from lexgp_core.tables.nouns import Noun


def levels(scenario: Scenario, noun: Noun) -> str:
    if FINISHES[scenario.finish].holds_p2:
        made = _(
            "The plan is made in three levels, and none gives up what an earlier one achieved. "
            "First it meets the system goals, which are your goals for the totals (P1). Then it "
            "comes as near as it can to the own goals of each {unit.one} (P2). Last, it deals "
            "with the remaining slack (P3).",
            unit=noun,
        )
    else:
        made = _(
            "The plan first meets the system goals, which are your goals for the totals (P1). "
            "Without giving that up, it then keeps all {unit.many} as evenly near their own goals "
            "as it can (P3).",
            unit=noun,
        )
    others = _(
        "For comparison: Non-centralised has each {unit.one} improve on its own, and Centralised "
        "seeks the best totals and ignores all goals.",
        unit=noun,
    )
    if scenario.whole:
        made += " " + _(
            "It is then rounded to whole numbers, which can cost something at each level."
        )
    return f"{made} {others}"


def own_goals(scenario: Scenario, noun: Noun) -> str:
    base = (
        _("at the same percentage for all") if scenario.share_by == "own" else _("by overall size")
    )
    shared = N_("Each {unit.one} has a goal of its own: its share of every system goal, {base}.")
    if scenario.by_slack:
        shared = N_(
            "Each {unit.one} has a goal of its own: {share} of each saving or gain is shared by "
            "slack, so less is asked of the efficient, and any rest {base}."
        )
    own = _(shared, unit=noun, base=base, share=typed_percent(100 * scenario.by_slack))
    target = _(
        "Its target is what the plan gives it, or asks of it, and never asks for more than a mix "
        "of today's {unit.many} already achieves.",
        unit=noun,
    )
    if scenario.by_slack and (names := unwanted(scenario)):
        own += " " + _("Slack plays no part in {names}.", names=listing(names))
    if len(scenario.processes) > 1:
        target = _(
            "Its target is what the plan gives it, or asks of it, and in no process asks for more "
            "than a mix of today's {unit.many} already achieves there.",
            unit=noun,
        )
    return f"{own} {target}"


def steps(scenario: Scenario) -> str:
    if scenario.by_slack:
        return _(
            "Today's figure, its share of the system's change, more or less for its slack, "
            "and the rest add up to the target."
        )
    return _("Today's figure, its share of the system's change and the rest add up to the target.")


def radial(noun: Noun) -> str:
    return _(
        "An input score of 82% means that, going by its peers, {unit.the_one} could do the same "
        "with 82% of each input. An output score of 82% means that it produces 82% of what it "
        "could. Scale efficiency is below 100% where its size costs it something. "
        "Super-efficiency is the input score against the others alone: above 100%, it does better "
        "than any mix of them, and a dash means that none is comparable.",
        unit=noun,
    )


def influence() -> str:
    return _(
        "A peer's influence is the share of all the slack found that would go if it were "
        "barred as a peer."
    )


def level_names(plan: Plan) -> list[str]:
    return [
        _("System goals missed (P1)"),
        _("Goals of {unit.the_many} missed (P2)", unit=plan.noun),
        _(FINISHES[plan.scenario.finish].level_name),
    ]


def achievement(plan: Plan) -> str:
    levels = zip(level_names(plan), plan.achievement.values(), strict=True)
    scores = [f"{name}: {amount(value, places=7)}." for name, value in levels]
    return " ".join(
        [
            *scores,
            *filter(None, [price_of_evenness(plan)]),
            _("These are scores: lower is better, and P3 can be below zero."),
        ]
    )


def price_of_evenness(plan: Plan) -> str:
    if plan.method != "lexgp" or FINISHES[plan.scenario.finish].holds_p2:
        return ""
    message = N_("The least P2 of any plan is {least}: the difference is the price of evenness.")
    if plan.continuous:
        message = N_(
            "With fractions, P2 could be {least}: the difference is the price of evenness and of "
            "rounding."
        )
    return _(message, least=amount(plan.least_p2, places=7))


def one_optimum() -> str:
    return _(
        "The bars before the plan's, but for Non-centralised, each show one solution among many."
    )


def totals(plan: Plan) -> str:
    changes = [f"{name} {percent(round(pct, 6))}" for name, pct in plan.totals["plan_pct"].items()]
    return _("The plan changes the totals like this: {changes}.", changes=listing(changes, most=8))


def movers(plan: Plan, variable: str) -> str:
    change, moved = plan.change_pct[variable], plan.targets[variable] - plan.observed[variable]
    sentences = [
        _(
            "{variable}: down at {falls}, up at {rises} and unchanged at {same}.",
            variable=variable,
            falls=plan.noun.count(int((moved < 0).sum())),
            rises=digits((moved > 0).sum()),
            same=digits((moved == 0).sum()),
        )
    ]

    def at(extreme: float) -> str:
        units = change.index[(change - extreme).abs() < 1e-6]
        return listing([*map(plan.problem.observations.title, units)], most=2)

    if change.min() < 0:
        name, pct = at(change.min()), percent(change.min())
        sentences.append(_("The largest fall is at {name} ({change}).", name=name, change=pct))
    if change.max() > 0:
        name, pct = at(change.max()), percent(change.max())
        sentences.append(_("The largest rise is at {name} ({change}).", name=name, change=pct))
    if from_zero := change.index[change.isna()].tolist():
        sentences.append(_("It rises from zero at {names}.", names=listing(from_zero, most=3)))
    return " ".join(sentences)


def ends_named(units: int, noun: Noun) -> str:
    """Nothing, where a figure has room for every unit."""
    if units <= MOST_UNITS:
        return ""
    return _(
        "Of the {units}, the chart names the {count} at each end.",
        count=EACH_END,
        units=noun.count(units),
        unit=noun,
    )


def ends_only(result: Result) -> str:
    return f"{ends_named(len(result.observed), result.noun)} {tails(result)}".strip()


def tails(result: Result) -> str:
    if len(result.observed) <= MOST_UNITS:
        return ""
    return _("The distribution covers all, with the extremes in its end bars.")


def spread(values: "pd.Series[float]") -> str:
    low, middle, high = map(amount, values.quantile([0.25, 0.5, 0.75]))
    return _(
        "The median is {median}, and half of all values lie between {low} and {high}.",
        median=middle,
        low=low,
        high=high,
    )


def inefficiency(noun: Noun) -> str:
    return _(
        "A bar compares each {unit.one} with the best of its size (variable returns to scale, "
        "VRS). A marker compares it with the best of any size (constant returns, CRS). The gap "
        "between them is what its size costs it. The marker's shape judges its size as it would "
        "be with no slack.",
        unit=noun,
    )


def returns_to_scale() -> str:
    return _(
        "Inefficiency is the weighted sum of the slacks, each as a share of its total. It depends "
        "on the weights, and not on the goals. Returns to scale are increasing where growth would "
        "raise productivity, constant at the best size, and decreasing beyond it."
    )


def slack(noun: Noun, scenario: Scenario | None = None) -> str:
    sentence = _(
        "Slack is the input that could be spared, or the output that could be added, if "
        "{unit.the_one} did as well as the best of its size. The stronger the blue, the more.",
        unit=noun,
    )
    return sentence + _slack_in_unwanted(scenario)


def slack_in_short(noun: Noun, scenario: Scenario | None = None) -> str:
    sentence = _(
        "Slack is what {unit.the_one} could save or add by doing as its peers do.", unit=noun
    )
    return sentence + _slack_in_unwanted(scenario)


def _slack_in_unwanted(scenario: Scenario | None) -> str:
    if not (scenario and (names := unwanted(scenario))):
        return ""
    return " " + _("In {names}, it is what could be avoided.", names=listing(names))


def methods(noun: Noun) -> str:
    return _(
        "Wang-style keeps each {unit.one} within twice its share of the wanted change. "
        "Arocena-style seeks the best totals, and shares them in proportion to outputs. Both are "
        "reconstructions from the paper's description, and both take your system goals first.",
        unit=noun,
    )


def boxes(noun: Noun) -> str:
    return _(
        "Each point is one {unit.one}. A box holds the middle half of them; its solid line is the "
        "median, and its dashed line the mean. An arrow marks a point beyond the top of the chart.",
        unit=noun,
    )


def scorecard(noun: Noun) -> str:
    return _(
        "The deepest cut is the largest fall in an input at any {unit.one}, and the steepest rise "
        "the largest rise asked in an output. One is singled out if any of its changes is over "
        "{points} points from the system goal's. What changes hands is the share of an input that "
        "moves between {unit.many}, over and above the same change for all.",
        unit=noun,
        points=SINGLED_OUT,
    )


def blend(scenario: Scenario) -> str:
    """How to read the P2 of a price. Nothing, where it is the plan's own plain average."""
    sentences = []
    if scenario.minimax_units and FINISHES[scenario.finish].holds_p2:
        sentences.append(
            _(
                "Here P2 is a blend: {share} of it is the largest miss of own goals, and the "
                "rest the average.",
                share=typed_percent(100 * scenario.minimax_units),
            )
        )
    if scenario.whole:
        sentences.append(_("These figures are before rounding to whole numbers."))
    return " ".join(sentences)


def peers(noun: Noun, scenario: Scenario | None = None) -> str:
    is_cautious = bool(scenario and scenario.uncertain and scenario.caution)
    if scenario and scenario.processes:
        mixed = _(
            "Each process has its own peers. Mixed in these shares, their figures are at least as "
            "good as the target in every variable of that process. Other mixes may be too."
        )
    elif is_cautious:
        mixed = _(
            "Mixed in these shares, the peers' figures are at least as good as the target in every "
            "variable, the fixed ones included. Other mixes may be too."
        )
    else:
        return _efficient_peers(noun)
    worse = _("Each peer is taken on the worse side of its margins of error, by the caution set.")
    return f"{mixed} {worse}" if is_cautious else mixed


def _efficient_peers(noun: Noun) -> str:
    return _(
        "Peers are efficient {unit.many}. Mixed in these shares, their figures today are at least "
        "as good as the target: no more of any input, the fixed ones included, and no less of any "
        "output. Other mixes may be too: the score of what it could do with less can rest on "
        "another.",
        unit=noun,
    )


def prices(noun: Noun) -> str:
    return _(
        "Each price comes from solving again with that goal one percentage point tighter. It is "
        "the rise in the average amount by which {unit.the_many} miss their own goals: 0.001 is "
        "a tenth of a point. Their own goals tighten too, so even a goal with room has a price.",
        unit=noun,
    )
