"""What whole numbers, uncertain figures and processes mean for a plan. Each sentence is empty
where the scenario does not use them."""

import math

import numpy as np
import pandas as pd

from lexgp_core.advice.reach import reach
from lexgp_core.advice.safety import reach_without_caution, safety_margin
from lexgp_core.advice.totals import within_reach
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import decimals, listing, percent, typed_percent
from lexgp_core.planning.results import SAME_P1, Assessment, Plan
from lexgp_core.planning.study import Study
from lexgp_core.scenario import FINISHES, METHODS, Scenario


def unwanted(scenario: Scenario) -> list[str]:
    """The adjustable results of which less is better."""
    return [name for name in scenario.adjustable if scenario.variables[name].role == "undesirable"]


def whole_numbers(plan: Plan) -> str:
    if not (names := plan.scenario.whole):
        return ""
    sentences = [_("The targets for {names} are whole numbers.", names=listing(names))]
    if (plan.targets[names] % 1).any(axis=None):
        sentences.append(_("What is held as it is today keeps its fractions."))
    if continuous := plan.continuous:
        sentences.append(_cost_of_rounding(plan, continuous))
    return " ".join(filter(None, sentences))


def _cost_of_rounding(plan: Plan, continuous: Plan) -> str:
    """The continuous P1 is a bound. While P1 equals it, so is the next level."""
    ours, bound = plan.achievement, continuous.achievement
    if plan.method != "lexgp":
        lost = [*plan.totals.index[continuous.totals["met"] & ~plan.totals["met"]]]
        message = N_("Rounding costs the system goal for {names}, which is met with fractions.")
        return _(message, names=listing(lost)) if lost else ""
    if ours["P1"] > bound["P1"] + SAME_P1:
        level, pair = _("the miss of the system goals"), [bound["P1"], ours["P1"]]
    elif FINISHES[plan.scenario.finish].holds_p2:
        level, pair = _("the miss of own goals"), [bound["P2"], ours["P2"]]
    else:  # the root of a mean of squares is a percentage again
        level = _("the typical distance from own goals")
        pair = [math.sqrt(bound["P3"]), math.sqrt(ours["P3"])]
    places = min(6, max(1, decimals(100 * pair[1]) - 1))
    low, high = (typed_percent(round(100 * value, places)) for value in pair)
    if low == high:
        return _("Rounding leaves {level} at {high}.", level=level, high=high)
    return _(
        "Rounding takes {level} from {low} to {high}. There may be a better plan in whole "
        "numbers, but none does better than the {low} reached with fractions.",
        level=level,
        low=low,
        high=high,
    )


def before_rounding(scenario: Scenario) -> str:
    """To follow a figure that was worked out with fractions."""
    return _("That is before rounding to whole numbers.") if scenario.whole else ""


def safety(study: Study) -> str:
    """It needs no margins from the planner, so every scenario has one."""
    scenario, margin = study.scenario, safety_margin(study)
    if margin is None:
        return _(
            "These goals have no margin of safety: they cannot all be met even with every figure "
            "as reported."
        )
    if margin == 0:
        sentence = _(
            "These goals have no margin of safety: they can be met only if the peers' figures are "
            "as good as reported."
        )
    else:
        sentence = _(
            "These goals can still be met if every peer's figures are {margin} worse than "
            "reported.",
            margin=typed_percent(math.floor(round(10 * margin, 6)) / 10 or margin),
        )
    is_widest = margin == 100
    has_unweighted = not all(scenario.variables[name].weight for name in scenario.adjustable)
    notes = [
        _("No wider margin is tried.") * is_widest,
        _("Goals of weight zero are not counted.") * has_unweighted,
        before_rounding(scenario),
    ]
    return " ".join(filter(None, [sentence, *notes]))


def cost_of_caution(study: Study) -> str:
    if not (study.scenario.uncertain and study.scenario.caution):
        return ""
    # With the other goals met, a reach may not exist on one side. Alone, it always does.
    cautious, reported = reach(study), reach_without_caution(study)
    together = cautious["best_change_pct"].notna().all()
    column = "best_change_pct" if together else "best_alone_pct"

    def far(figures: pd.DataFrame, name: str) -> str:
        change, role = figures[column][name], study.scenario.role_of(name)
        return percent(within_reach(change, role, 1)) if math.isfinite(change) else _("no end")

    losses = [
        _("{variable} {ours} instead of {theirs}", variable=name, ours=ours, theirs=theirs)
        for name in cautious.index
        if (ours := far(cautious, name)) != (theirs := far(reported, name))
    ]
    if not losses:
        return _("The caution costs no reach: each total can go as far as without it.")
    message = (
        N_("The caution costs reach. With the other goals met, the totals can go to: {losses}.")
        if together
        else N_("The caution costs reach. Each on its own, the totals can go to: {losses}.")
    )
    sentence = _(message, losses=listing(losses, most=8))
    return " ".join(filter(None, [sentence, before_rounding(study.scenario)]))


def margins(plan: Plan) -> str:
    scenario = plan.scenario
    if not scenario.uncertain:
        return ""
    if not scenario.caution:
        message = N_("The caution is 0, so the margins of error on {names} are unused.")
    elif plan.method == "flat":
        message = N_("Whether a target is attainable allows for the margins of error on {names}.")
    elif scenario.caution == 1:
        message = N_(
            "Every peer is taken at the worse end of its figures for {names}, so the targets are "
            "attainable wherever in those margins the true figures lie."
        )
    else:
        message = N_(
            "Every peer is taken {share} of the way to the worse end of its figures for {names}, "
            "so the targets are attainable if its figures are off by no more than that."
        )
    return _(
        message, names=listing(scenario.uncertain), share=typed_percent(100 * scenario.caution)
    )


def processes(plan: Plan) -> str:
    scenario, sentences = plan.scenario, []
    names = list(scenario.processes)
    if "process" in plan.peers and len(names) > 1:
        sentences.append(
            _(
                "Each process has its own peers: each {unit.one} can copy one peer's {first} and "
                "another's {second}, so the plan can ask more than without processes.",
                unit=plan.noun,
                first=names[0],
                second=names[1],
            )
        )
    if scenario.links and METHODS[plan.method].plans_links:
        sentences.append(
            _(
                "Links have no goal or weight, and stay as close to today's figures as the other "
                "targets allow: {names}.",
                names=listing(scenario.links),
            )
        )
    return " ".join(sentences)


def unit_scores(assessment: Assessment, unit: str) -> str:
    """Its input scores, among peers of its size."""
    sentences, name = [], assessment.problem.observations.called(unit)
    if (ranges := assessment.score_range) is not None:
        worst, best = ranges["worst_vrs"][unit], ranges["best_vrs"][unit]
        if not np.isnan(worst):
            message = (
                N_("Within the margins of error, the input score of {name} stays at {best}.")
                if _score(worst) == _score(best)
                else N_(
                    "Within the margins of error, the input score of {name} lies between {worst} "
                    "and {best}."
                )
            )
            sentences.append(_(message, name=name, worst=_score(worst), best=_score(best)))
    scores = [
        _("{score} in {process}", score=_score(score), process=process)
        for process, frame in assessment.processes.items()
        if not np.isnan(score := frame["input_vrs"][unit])
    ]
    if scores:
        sentences.append(
            _(
                "Process by process, the input score of {name} is {scores}.",
                name=name,
                scores=listing(scores, most=8),
            )
        )
    return " ".join(sentences)


def _score(score: float) -> str:
    """Only an efficient unit reads 100%."""
    return typed_percent(100 if score >= 1 else min(99.9, round(100 * score, 1)))
