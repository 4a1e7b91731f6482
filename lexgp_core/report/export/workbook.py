"""The Excel workbook of a plan, from which the plan can be made again."""

from dataclasses import replace

import pandas as pd

from lexgp_core.advice.prices import prices
from lexgp_core.base.language import _
from lexgp_core.base.version import __version__
from lexgp_core.planning.loading import SCENARIO_MARK
from lexgp_core.planning.measures import planned, slack_left
from lexgp_core.planning.results import Plan, Result
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import Column, Exhibit, advice, data, efficiency, unit, years
from lexgp_core.report.exhibits import plan as tables
from lexgp_core.report.exhibits.exhibit import abreast, amounts_like, unit_columns, yes_or_no
from lexgp_core.report.exhibits.methods import rules, side_by_side
from lexgp_core.report.exhibits.scorecard import scorecards
from lexgp_core.report.explain import assumptions, captions, features, findings, verdict
from lexgp_core.report.explain.binding import binding
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.explain.years import path_assumption, path_summary
from lexgp_core.report.export.sheets import Book
from lexgp_core.report.inspection import as_read
from lexgp_core.report.series import plans_by, plans_by_rule
from lexgp_core.scenario import METHODS, MethodKey, Reading
from lexgp_core.tables.sample import ILLUSTRATIVE, sample_table

SHORT_FROM_UNITS = 1000
"""From here on, the dashboard offers the short workbook first."""


def plan_workbook(study: Study, method: MethodKey = "lexgp", *, short: bool = False) -> bytes:
    """A `short` one lacks the sheets that take some twenty more solves of the whole table."""
    plan, book, noun = study.plan(method), Book(study.observations.remark), study.noun
    reasons = Reasons(plan)
    lacks = _("This short workbook has no prices, other methods or efficiency scores.") * short
    book.add_page(_("Summary"), verdict.verdict(plan), [lacks, *_summary(study, plan)])
    book.add_table(_("Allocation"), _allocation(plan), _("A row for each {unit.one}.", unit=noun))
    book.add_table(_("Totals"), tables.totals(plan))
    if plan.path:
        _add_path(book, plan)
    if study.observations.groups is not None:
        groups = [tables.by_group(plan, name) for name in planned(plan)]
        book.add_table(_("Groups"), abreast(_("The plan by group"), groups, 1))
    if method == "lexgp":
        if not short:
            book.add_table(_("Prices"), tables.prices(plan, prices(study)), binding(plan))
        book.add_table(_("Steps"), unit.all_steps(reasons), captions.steps(study.scenario))
        if study.scenario.uncertain and not short:
            reach = advice.reach(advice.reach_figures(study), study.scenario)
            book.add_table(reach.title, reach, features.safety(study))
    book.add_table(_("Why"), unit.all_reasons(reasons))
    book.add_table(_("Peers"), unit.all_peers(plan), features.margins(plan))
    if not short:
        _add_methods(book, study)
        _add_efficiency(book, study, plan)
    book.add_table(_("Settings"), data.settings_in_words(study.scenario))
    _add_sources(book, study, f"solve WORKBOOK --method {method}")
    return book.close()


def assessment_workbook(study: Study) -> bytes:
    book = Book(study.observations.remark)
    _add_efficiency(book, study, study.assessment())
    _add_sources(book, study, "assess WORKBOOK")
    return book.close()


def template() -> bytes:
    """The layout that LexGP expects, with a few rows of the sample in it."""
    book, columns = Book(_(ILLUSTRATIVE)), as_read(sample_table()).columns[1:]
    advice = _("Replace them with your own, in as many rows and columns as you need.")
    book.add_table(_("Data"), Exhibit(_("Template"), columns).take(range(0, 47, 2)), advice)
    return book.close()


def _summary(study: Study, plan: Plan) -> list[str | Exhibit]:
    return [
        _(
            "Method: {method}. Table: {table}, with {units}.",
            method=_(METHODS[plan.method].label),
            table=study.table.name,
            units=study.noun.count(len(plan.observed)),
        ),
        verdict.who_loses(plan),
        *findings.remarks(study, plan.method),
        features.whole_numbers(plan),
        features.margins(plan),
        features.processes(plan),
        path_summary(plan),
        scorecards({_(METHODS[plan.method].label): plan.scorecard}, study.observations.title),
        captions.scorecard(study.noun),
        tables.totals(plan),
        tables.levels(plan),
        captions.levels(study.scenario, study.noun),
        captions.own_goals(study.scenario, study.noun),
        assumptions.in_short(),
        *plan.caveats,
        *study.table.notes,
    ]


def _allocation(plan: Plan) -> Exhibit:
    parts, slack = [], slack_left(plan)
    for name in plan.scenario.adjustable:
        part = tables.allocation(plan, name)
        met = Column(_("Goal met"), yes_or_no(plan.goals_met[name]))
        part = replace(part, columns=[*part.columns, met])
        if plan.method == "lexgp" and slack[name].any():
            left = Column(_("Slack left"), slack[name], amounts_like(plan.observed[name]), True)
            part = replace(part, columns=[*part.columns, left])
        parts.append(part)
    parts += [tables.allocation(plan, name) for name in plan.scenario.links]
    figures = abreast("", parts, 1).columns[1:]
    return Exhibit(_("Allocation"), [*unit_columns(plan.problem.observations), *figures])


def _add_path(book: Book, plan: Plan) -> None:
    book.add_table(_("Path"), years.system_path(plan), path_assumption(plan))
    parts = [years.path_by_unit(plan, name) for name in planned(plan)]
    title = _("The path of each {unit.one}", unit=plan.noun)
    book.add_table(_("Path in detail"), abreast(title, parts, 1), path_summary(plan))


def _add_methods(book: Book, study: Study) -> None:
    (plans, caveats), by_rule = plans_by(study, METHODS), plans_by_rule(study)
    blocks: list[str | Exhibit] = [verdict.against_other_rules(by_rule, study.scenario.finish)]
    if flat := plans.get("flat"):
        blocks += [verdict.against_flat(flat), rules(by_rule, study.scenario.finish, flat)]
    blocks += [captions.scorecard(study.noun), side_by_side(plans), captions.methods(study.noun)]
    book.add_page(_("Methods"), _("The methods side by side"), [*blocks, *caveats])


def _add_efficiency(book: Book, study: Study, result: Result) -> None:
    assessment = study.assessment()
    radial = efficiency.radial(assessment, variable_returns=study.scenario.variable_returns)
    columns = [
        *unit_columns(study.observations),
        *radial.columns[1:],
        *efficiency.scores(assessment).columns[1:],
        *abreast("", [efficiency.slacks(assessment)], 1).columns[1:],
    ]
    book.add_table(_("Efficiency"), Exhibit(radial.title, columns), verdict.efficiency(assessment))
    if len(peers := efficiency.peers_in_use(result, assessment)):
        book.add_table(_("Influence"), peers, captions.influence())


def _add_sources(book: Book, study: Study, command: str) -> None:
    table, labels = (
        study.table.with_rows(study.scenario.data.put_back),
        (
            study.observations.values.index.name,
            study.scenario.data.group_column,
            study.scenario.data.kind_column,
        ),
    )
    columns = []
    for column in as_read(table).columns[1:]:
        typed, figures = table.text[column.heading], pd.Series(column.values).astype(object)
        if column.heading in labels or column.style.kind == "text":
            columns.append(Column(column.heading, typed))
        else:  # a cell that is no number goes in as it was typed
            columns.append(replace(column, values=figures.where(figures.notna(), typed)))
    book.add_table(_("Data"), Exhibit(table.name, columns))
    here = dict.fromkeys(Reading.model_fields) | {"file": None, "sheet": _("Data"), "header_row": 4}
    here["decimal"] = table.reading.decimal
    here["join"] = None  # the sheet has the joined columns
    here["other_years"] = here["file_year"] = None  # and one year alone
    if study.scenario.data.put_back:  # their row numbers change here
        here["put_back"] = sorted(set(table.units) - set(study.table.units))
    lines = [
        f"{SCENARIO_MARK}{__version__}",
        "# " + _("Digest of the table (SHA-256): {digest}", digest=table.digest),
        "# " + _("To get these results again: lexgp {command}", command=command),
        *([f"# {remark}"] if (remark := study.observations.remark) else []),
        *study.scenario.edit("data", **here).to_toml().split("\n"),
    ]
    book.add_lines(_("Scenario"), lines)
