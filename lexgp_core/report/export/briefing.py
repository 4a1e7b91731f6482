"""The briefing for a minister, and the sheet for one unit."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, suggestion
from lexgp_core.base.version import __version__
from lexgp_core.planning.measures import planned
from lexgp_core.planning.results import Plan
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes, spread_of_changes
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.path import path
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.steps import steps
from lexgp_core.report.exhibits import Exhibit, data, efficiency, years
from lexgp_core.report.exhibits import plan as tables
from lexgp_core.report.exhibits.exhibit import hinted
from lexgp_core.report.exhibits.methods import rules, side_by_side
from lexgp_core.report.exhibits.scorecard import scorecards
from lexgp_core.report.exhibits.unit import one_unit, peers_beside
from lexgp_core.report.explain import assumptions, captions, features, findings, verdict
from lexgp_core.report.explain.binding import binding
from lexgp_core.report.explain.excerpts import both_ends
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.explain.years import path_summary, unit_path
from lexgp_core.report.export.pdf import Block, figure, pdf, table, text
from lexgp_core.report.series import Series, plans_by, plans_by_rule
from lexgp_core.scenario import METHODS

MOST_ROWS, MOST_SETTINGS = 150, 40
MOST_CHARTED, VARIABLES_A_PAGE = 2, 3
YEARS_ON_A_SHEET, YEARS_IN_A_BRIEFING = 5, 10


def briefing(study: Study) -> bytes:
    plan = study.plan()
    rest = [
        *_changes(plan),
        *_allocation(plan),
        *_path(plan),
        *_methods(study),
        *_figures(study, plan),
        *_scores(study),
        *_assumptions(study),
    ]
    return pdf(_("Briefing on the plan"), study.observations.remark, _first_page(study, plan), rest)


def unit_sheet(study: Study, name: str) -> bytes:
    plan = study.plan()
    if (unit := find(name, plan.targets.index)) is None:
        hint = suggestion(name, plan.targets.index)
        raise DataError(_('The table has no "{name}". {hint}', name=name, hint=hint))
    reasons, has_more = Reasons(plan), _has_more_scores(study)
    page = [
        text("title", study.observations.title(unit)),
        text("warning", study.observations.remark),
        text("paragraph", verdict.for_unit(plan, unit), verdict.cuts_in_amounts(plan, unit)),
        text("warning", reasons.warning(unit)),
        text("heading", _("Why")),
        text("paragraph", *reasons.sentences(unit)),
        figure(steps(reasons, unit), verdict.for_unit(plan, unit)),
        table(one_unit(reasons, unit)),
        text(
            "note",
            captions.steps(study.scenario),
            captions.own_goals(study.scenario, study.noun),
            captions.slack_in_short(study.noun, study.scenario),
        ),
        *_unit_path(plan, unit),
        text("heading", _("Peers")),
        text(
            "paragraph",
            features.unit_scores(study.assessment(), unit) if has_more else "",
        ),
        text(
            "note",
            captions.peers(study.noun, study.scenario),
            features.margins(plan),
            features.processes(plan),
        ),
        *(table(part, long_labels=has_more) for part in _in_parts(peers_beside(plan, unit), 2, 7)),
        text("heading", _("What the method cannot know")),
        text("paragraph", *assumptions.unknowns(study.noun)),
        text("note", _source(study)),
    ]
    return pdf(
        _("Sheet for {name}", name=study.observations.title(unit)), study.observations.remark, page
    )


def _first_page(study: Study, plan: Plan) -> Iterator[Block]:
    reasons, flat, cut = Reasons(plan), study.plan("flat"), plan.scorecard.deepest_cut
    cards = {_("This plan"): plan.scorecard, _(METHODS["flat"].label): flat.scorecard}
    yield text("title", verdict.verdict(plan), verdict.who_loses(plan))
    yield text("warning", study.observations.remark)
    yield text(
        "paragraph",
        reasons.in_steps(cut.unit, cut.variable) if cut else "",
        assumptions.limits_in_short(plan),
    )
    yield text("paragraph", features.whole_numbers(plan))
    if study.scenario.uncertain:  # it takes fifteen solves, which a plain briefing is spared
        yield text("paragraph", features.safety(study))
    yield text("paragraph", features.processes(plan))
    yield text("paragraph", path_summary(plan))
    twice = study.observations.overlap
    yield text(
        "warning",
        twice.describe() if twice else "",
        plan.suspect_caveat(),
        *findings.remarks(study),
    )
    yield text("heading", _("Totals against goals"))
    yield table(tables.totals(plan))
    yield text("heading", _("Against a flat cut"))
    yield text("paragraph", verdict.against_flat(flat))
    yield table(scorecards(cards, study.observations.title))
    yield text("note", captions.scorecard(study.noun))
    yield text("heading", _("Who gains and who loses"))
    yield table(tables.furthest_moves(plan))
    yield text(
        "note",
        captions.own_goals(study.scenario, study.noun),
        assumptions.in_short(),
        _source(study),
    )


def _changes(plan: Plan) -> Iterator[Block]:
    ends, scenario = captions.ends_only(plan), plan.scenario
    unwanted = features.unwanted(scenario)
    charted = (scenario.adjustable_inputs or scenario.adjustable)[:MOST_CHARTED]
    for variable in dict.fromkeys(charted + unwanted[:1]):
        if not (plan.change_pct[variable].abs() > 1e-6).any():
            continue
        heading = (
            N_("Change in {variable}") if variable in unwanted else N_("Allocation: {variable}")
        )
        yield text("heading", hinted(_(heading, variable=variable), variable, scenario))
        yield text("note", movers := captions.movers(plan, variable), ends)
        yield figure(changes(plan, variable), movers)
        if ends:
            yield figure(
                spread_of_changes(plan, variable), captions.spread(plan.change_pct[variable])
            )


def _path(plan: Plan) -> Iterator[Block]:
    if not (count := plan.scenario.years):
        return
    system = years.system_path(plan)
    yield text("heading", system.title)
    yield text("note", summary := path_summary(plan), _("The workbook has each one's path."))
    yield figure(path(plan), summary)
    yield from _some_years(system, count, YEARS_IN_A_BRIEFING)


def _unit_path(plan: Plan, unit: str) -> Iterator[Block]:
    if not (count := plan.scenario.years):
        return
    own = years.unit_path(plan, unit)
    yield text("heading", own.title)
    yield text("paragraph", unit_path(plan, unit))
    yield from _some_years(own, count, YEARS_ON_A_SHEET)


def _some_years(exhibit: Exhibit, count: int, most: int) -> Iterator[Block]:
    if count > most:
        yield text("note", _("Only some of the years. The workbook has them all."))
    shown = years.milestones(exhibit, count, most)
    parts = math.ceil((len(shown.columns) - 1) / 8)
    yield from map(table, _in_parts(shown, 1, math.ceil((len(shown.columns) - 1) / parts)))


def _figures(study: Study, plan: Plan) -> Iterator[Block]:
    assessment, noun = study.assessment(), study.noun
    yield text("heading", _("The totals, level by level"))
    yield text(
        "note", captions.levels(study.scenario, study.noun), captions.one_optimum(), binding(plan)
    )
    yield figure(against_today(Series.of_levels(study)), captions.totals(plan))
    yield text("heading", _("Inefficiency today"))
    yield text(
        "note",
        verdict.efficiency(assessment),
        captions.inefficiency(noun),
        captions.ends_named(len(plan.observed), noun),
    )
    yield figure(inefficiency(assessment), verdict.efficiency(assessment))
    yield text("heading", _("Where the slack lies"))
    yield text("note", captions.slack(noun, study.scenario))
    yield figure(slacks(assessment), verdict.room(assessment))


def _has_more_scores(study: Study) -> bool:
    return bool(study.scenario.uncertain or study.scenario.processes)


def _scores(study: Study) -> Iterator[Block]:
    """The scores' ranges and each process's score, which no figure shows."""
    if _has_more_scores(study) and len(study.observations.values) <= MOST_ROWS:
        returns = study.scenario.variable_returns
        scores = efficiency.radial(study.assessment(), variable_returns=returns)
        yield text("heading", scores.title)
        yield text("note", captions.radial(study.noun))
        yield from map(table, _in_parts(scores, 1, 8))
    if cost := features.cost_of_caution(study):
        yield text("heading", _("Reach"))
        yield text("paragraph", cost)


def _methods(study: Study) -> Iterator[Block]:
    (plans, caveats), by_rule = plans_by(study, METHODS), plans_by_rule(study)
    against_others = verdict.against_other_rules(by_rule, study.scenario.finish)
    yield text("heading", _("The rules side by side"))
    yield text("note", against_others)
    yield table(rules(by_rule, study.scenario.finish, plans["flat"]))
    yield text("heading", _("The methods side by side"))
    yield text("note", captions.methods(study.noun), captions.boxes(study.noun), *caveats)
    yield figure(against_goals(Series.of_rivals(plans)), captions.boxes(study.noun))
    yield table(side_by_side(plans))


def _allocation(plan: Plan) -> Iterator[Block]:
    count = len(planned(plan))
    width = 3 * math.ceil(count / math.ceil(count / VARIABLES_A_PAGE))  # parts of like width
    if (groups := plan.problem.observations.groups) is not None and groups.nunique() <= MOST_ROWS:
        yield text("heading", _("By {group}", group=str(groups.name).lower()))
        yield from map(table, _in_parts(tables.group_targets(plan), 1, width))
    targets = tables.targets(plan)
    yield text("heading", _("Targets"))
    if len(targets) > MOST_ROWS:
        variable = (plan.scenario.adjustable_inputs or plan.scenario.adjustable)[0]
        units = both_ends(plan.change_pct[variable].fillna(np.inf)).units
        targets = targets.take(plan.targets.index.get_indexer(units))
        excerpt = _(
            "Only the two ends by change in {variable}. The workbook has every row.",
            variable=variable,
        )
        yield text("note", excerpt)
    yield from map(table, _in_parts(targets, 1, width))


def _assumptions(study: Study) -> Iterator[Block]:
    plan, settings = study.plan(), data.settings_in_words(study.scenario, limits_only=True)
    yield text("page", _("What the method cannot know"))
    yield from (text("paragraph", sentence) for sentence in assumptions.unknowns(study.noun))
    yield text("heading", _("Assumptions and limits"))
    yield from (text("paragraph", sentence) for sentence in assumptions.assumptions(plan))
    yield text("warning", *plan.caveats)
    yield table(data.variables(study.scenario))
    if len(settings) > MOST_SETTINGS:
        yield text(
            "note", _("The first {count} settings. The workbook has them all.", count=MOST_SETTINGS)
        )
    yield table(settings.head(MOST_SETTINGS))
    if plan.continuous:
        yield table(tables.levels(plan))
    yield text("note", captions.achievement(plan), *study.table.notes, _source(study))


def _in_parts(exhibit: Exhibit, labels: int, width: int) -> Iterator[Exhibit]:
    """A table too wide for the page, as several that each repeat its first columns."""
    columns = list(exhibit.columns)
    for start in range(labels, len(columns), width):
        yield replace(exhibit, columns=columns[:labels] + columns[start : start + width])


def _source(study: Study) -> str:
    return _(
        "Made by LexGP {version} from {table} (digest {digest}), by the method of Lozano & "
        "Contreras (2022).",
        version=__version__,
        table=study.table.name,
        digest=study.table.digest[:12],
    )
