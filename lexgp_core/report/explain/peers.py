"""The mix of peers behind a unit's target, in words."""

import math

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import listing, percent
from lexgp_core.planning.results import Plan

Mix = dict[str, float]
"""λ, by peer."""


def mixes_by_unit(plan: Plan) -> dict[str, dict[str, Mix]]:
    """And by process, which is "" where a unit has one mix."""
    found: dict[str, dict[str, Mix]] = {}
    for unit, peer, weight, *process in plan.peers.itertuples(index=False):
        found.setdefault(unit, {}).setdefault("".join(process), {})[peer] = weight
    return found


def rests_on(plan: Plan, unit: str, mixes: dict[str, Mix]) -> str:
    if not mixes:
        return _("The target of {name} asks for no activity at all.", name=unit)
    if "" in mixes:
        sentences = [_as_a_whole(plan, unit, mixes[""])]
    else:
        sentences = [_in_process(plan, unit, p, mixes.get(p, {})) for p in plan.scenario.processes]
        if any(map(_is_scaled, mixes.values())):
            sentences.append(_("Constant returns assume that peers can be scaled like this."))
    if plan.problem.goals.ends and any(set(mix) != {unit} for mix in mixes.values()):
        sentences.append(_("That allows for the margins of error in its peers' figures."))
    return " ".join(sentences)


def _as_a_whole(plan: Plan, unit: str, mix: Mix) -> str:
    if not _is_itself(unit, mix):
        message = N_(
            "The target of {name} rests on a mix of {peers}, whose figures today show that it can "
            "be done."
        )
        if _is_scaled(mix):
            message = N_(
                "The target of {name} rests on {peers}, scaled by those percentages: constant "
                "returns assume that this can be done."
            )
    elif plan.problem.goals.ends or plan.scenario.whole:  # either can shield one that has slack
        message = N_("{name} is its own peer: its target asks no more than it does today.")
    else:
        message = N_(
            "{name} is its own peer: it is already efficient, and its target asks no more than it "
            "does today."
        )
    return _(message, name=unit, unit=plan.noun, peers=_shares(plan, mix))


def _in_process(plan: Plan, unit: str, process: str, mix: Mix) -> str:
    if not mix:
        message = N_("In {process}, the target of {name} asks for no activity at all.")
    elif _is_itself(unit, mix):
        message = N_("In {process}, {name} is its own peer.")
    else:
        message = N_("In {process}, the target of {name} rests on a mix of {peers}.")
    return _(message, name=unit, process=process, peers=_shares(plan, mix))


def _shares(plan: Plan, mix: Mix) -> str:
    title = plan.problem.observations.title
    shares = [f"{title(peer)} ({percent(100 * w, signed=False)})" for peer, w in mix.items()]
    return listing(shares, most=8)


def _is_itself(unit: str, mix: Mix) -> bool:
    return list(mix) == [unit] and not _is_scaled(mix)


def _is_scaled(mix: Mix) -> bool:
    return not math.isclose(sum(mix.values()), 1, abs_tol=1e-5)
