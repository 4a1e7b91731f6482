"""What a plan takes for granted, and what it cannot know."""

from lexgp_core.base.language import _
from lexgp_core.base.text import listing
from lexgp_core.planning.results import Plan
from lexgp_core.report.explain import features
from lexgp_core.report.explain.settings import exceptions
from lexgp_core.report.explain.years import path_assumption
from lexgp_core.scenario import FINISHES, MAX_VARIABLES
from lexgp_core.tables.nouns import Noun


def in_short() -> str:
    return _(
        "The method knows only the figures in the table: not quality, local circumstances, or how "
        "long change takes."
    )


def limits_in_short(plan: Plan) -> str:
    limits = [
        f"{setting.path[1]} ({_(setting.key.label).lower()}: {setting.value})"
        for setting in exceptions(plan.scenario)
        if setting.limits_a_variable
    ]
    if not limits:
        return ""
    return _("The plan keeps the limits set on {limits}.", limits=listing(limits, most=4))


def unknowns(noun: Noun) -> list[str]:
    return [
        _(
            "Quality: it counts what is used and produced, not how good it is, so better work "
            "can look like waste."
        ),
        _(
            "Local circumstances: it does not know what sets one {unit.one} apart, such as its "
            "specialities, its buildings or the people that it serves, unless that is in the "
            "table.",
            unit=noun,
        ),
        _(
            "Time: a target shows what others have achieved, not how many years it would take "
            "to get there, or what the change would cost."
        ),
    ]


def assumptions(plan: Plan) -> list[str]:
    scenario, noun = plan.scenario, plan.noun
    fixed, goals = scenario.fixed, plan.problem.goals
    sentences = [
        _(
            "Whatever a mix of today's {unit.many} achieves, any {unit.one} could achieve. One "
            "wrong figure at a peer therefore moves the targets of others.",
            unit=noun,
        ),
        _("Peers are taken at their real size.")
        if scenario.variable_returns
        else _("Constant returns assume that any peer could be scaled up or down at will."),
        _(FINISHES[scenario.finish].assumption),
        _("The limits below are never broken, even where a goal is missed for it.")
        if goals.limits.exist() or (goals.links and goals.links.limits.exist())
        else _("No limit was set on how far any {unit.one} may move.", unit=noun),
    ]
    if (kinds := plan.problem.observations.kinds) is not None:
        sentences.append(
            _(
                'Each is compared only with those of the same "{column}".',
                column=kinds.name,
                unit=noun,
            )
        )
    if barred := [*plan.observed.index[~goals.reference.may_be_peer]]:
        sentences.append(
            _("No target rests on the figures of {names}, but their own.", names=listing(barred))
        )
    if fixed:
        sentences.append(_("Taken into account and never changed: {names}.", names=listing(fixed)))
    if unwanted := features.unwanted(scenario):
        sentences.append(_("Results of which less is better: {names}.", names=listing(unwanted)))
    chosen = [features.whole_numbers(plan), features.margins(plan), _processes(plan)]
    chosen.append(path_assumption(plan))
    return sentences + list(filter(None, chosen))


def _processes(plan: Plan) -> str:
    """What each uses and makes, and what follows from that."""
    sentences = [
        _(
            "{process} uses {inputs}, and makes {outputs}.",
            process=name,
            inputs=listing(process.inputs, most=MAX_VARIABLES),
            outputs=listing(process.outputs, most=MAX_VARIABLES),
        )
        for name, process in plan.scenario.processes.items()
    ]
    return " ".join(filter(None, [*sentences, features.processes(plan)]))
