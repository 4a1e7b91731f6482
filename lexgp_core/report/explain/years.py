"""The path, the follow-up and the trend in words. Each is empty where there is nothing to say."""

import math
from collections.abc import Callable

import numpy as np

from lexgp_core.base.language import N_, _, digits, plural
from lexgp_core.base.text import listing, percent, typed_percent
from lexgp_core.planning.follow_up import DATED, FollowUp
from lexgp_core.planning.path import Path, YearsNeeded
from lexgp_core.planning.results import Plan
from lexgp_core.planning.scorecard import Move, furthest
from lexgp_core.planning.trend import Trend
from lexgp_core.report.explain.verdict import who
from lexgp_core.scenario import MAX_YEARS
from lexgp_core.tables.nouns import Noun

STANDINGS = {
    "ahead": N_("ahead of the path"),
    "on path": N_("on the path"),
    "behind": N_("behind the path"),
    "moving away": N_("moving away"),
    "nothing asked": N_("with no change asked"),
}
STEADY = 0.05
"""A change in an index, in per cent, that is too small to print."""


def in_years(count: int) -> str:
    return plural("{count} year", "{count} years", count)


def path_summary(plan: Plan) -> str:
    if (path := plan.path) is None:
        return ""
    moves = path.deepest_yearly_cut, path.steepest_yearly_rise
    called = plan.problem.observations.called
    return _joined(
        _("The plan reaches its targets in {years}.", years=in_years(path.years)),
        *_largest_steps(
            *moves,
            lambda move: _(
                "{change} in {variable}, at {name}",
                change=percent(move.change_pct),
                variable=move.variable,
                name=who(move, called),
            ),
        ),
        _how_to_read(path) if any(moves) else "",
    )


def unit_path(plan: Plan, unit: str) -> str:
    if (path := plan.path) is None:
        return ""
    name, steps = plan.problem.observations.called(unit), path.largest_step_pct.loc[[unit]]
    if (steps.abs() < 1e-6).all(axis=None):
        return _("The plan asks no change of {name} in any year.", name=name)
    is_result = np.array([plan.scenario.role_of(name).is_desirable for name in steps.columns])
    moves = furthest(steps, path.is_cut_from, -1), furthest(steps, is_result, 1)
    return _joined(
        _("{name} has {years} to reach its targets.", name=name, years=in_years(path.years)),
        *_largest_steps(*moves, _change_in),
        _how_to_read(path) if any(moves) else "",
    )


def path_assumption(plan: Plan) -> str:
    if not (years := plan.scenario.years):
        return ""
    return _(
        "The path of {years} was chosen, not estimated. It moves in even steps, each as attainable "
        "as the plan. Limits bind the last year only, and the peers and fixed figures stay as they "
        "are today.",
        years=in_years(years),
    )


def _largest_steps(cut: Move | None, rise: Move | None, say: Callable[[Move], str]) -> list[str]:
    return [
        _("The deepest cut in any one year is {move}.", move=say(cut)) if cut else "",
        _("The steepest yearly rise in a result is {move}.", move=say(rise)) if rise else "",
    ]


def _change_in(move: Move) -> str:
    return _("{change} in {variable}", change=percent(move.change_pct), variable=move.variable)


def _how_to_read(path: Path) -> str:
    is_rounded = bool(path.scenario.whole) and path.years > 1
    has_fractions = (path.at(1)[path.scenario.whole] % 1).any(axis=None)
    return _joined(
        _("Yearly changes are in per cent of today's figure."),
        _("Whole numbers make some steps larger than others.") * is_rounded,
        _("A figure with a fraction stays as it is today until its first whole step.")
        * bool(is_rounded and has_fractions),
    )


def years_needed_summary(needed: YearsNeeded, cut_pct: float, noun: Noun) -> str:
    limit, years = typed_percent(cut_pct), in_years(needed.years)
    if not needed.beyond:
        return _(
            "It takes {years} to keep each {unit.one}'s yearly cuts within {limit}.",
            years=years,
            unit=noun,
            limit=limit,
        )
    return _(
        "No path of up to {most} years keeps these cuts within {limit} a year: {cuts}. "
        "It takes {years} to keep any others within it.",
        most=MAX_YEARS,
        limit=limit,
        cuts=listing([f"{move.unit} ({_change_in(move)})" for move in needed.beyond]),
        years=years,
    )


def follow_up_summary(found: FollowUp) -> str:
    totals = found.totals[found.totals["standing"] != "nothing asked"]
    system = [
        _(
            "{variable}, {standing} ({progress} of the way, with {due} due)",
            variable=name,
            standing=_(STANDINGS[row["standing"]]),
            progress=share_of_way(row["progress_pct"]),
            due=share_of_way(row["due_pct"]),
        )
        for name, row in totals.iterrows()
    ]
    message = (
        N_("In {year}, after {years}, for the system as a whole: {totals}.")
        if system
        else N_("The plan asked no change of the system's totals.")
    )
    return _joined(
        _(message, year=found.later.label, years=in_years(found.elapsed), totals="; ".join(system)),
        units_on_course(found),
    )


def units_on_course(found: FollowUp) -> str:
    counts = found.units["standing"].value_counts()
    units = [
        f"{digits(counts[key])} {_(label)}" for key, label in STANDINGS.items() if key in counts
    ]
    compared = found.later.study.noun.count(len(found.now))
    return _joined(
        _("Of {units} compared: {counts}.", units=compared, counts=listing(units)), _when_due(found)
    )


def share_of_way(pct: float) -> str:
    return percent(round(pct, 1), signed=False)


def how_to_read_progress() -> str:
    return _(
        "The way runs from the figure at the start (0%) to the target (100%). Below 0%, the figure "
        "has moved away from its target."
    )


def _when_due(found: FollowUp) -> str:
    if not found.path.scenario.years:
        return _("The plan has no path, so all of it was due in one year.")
    if found.elapsed > found.path.years:
        return _("The path ended after {years}, so all is due.", years=in_years(found.path.years))
    return ""


def dated_targets(found: FollowUp) -> str:
    if not (moves := found.dated):
        return ""
    return _(
        "The targets of {units} may be out of date, since a figure that the plan took as fixed "
        "has moved by more than {limit}: {moves}.",
        units=found.later.study.noun.count(len({move.unit for move in moves})),
        limit=typed_percent(DATED),
        moves=listing([f"{move.unit} ({fixed_move(move)})" for move in moves], most=5),
    )


def fixed_move(move: Move) -> str:
    if math.isnan(move.change_pct):
        return _("{variable} up from zero", variable=move.variable)
    return _change_in(move)


def left_out(reasons: dict[str, str], noun: Noun) -> str:
    if not reasons:
        return ""
    return _(
        "The comparison and its totals leave out {units}: {reasons}.",
        units=noun.count(len(reasons)),
        reasons=_by_reason(reasons),
    )


def _by_reason(reasons: dict[str, str]) -> str:
    units: dict[str, list[str]] = {}
    for unit, reason in reasons.items():
        units.setdefault(reason, []).append(unit)
    return "; ".join(f"{listing(names, most=12)} ({reason})" for reason, names in units.items())


def trend_summary(found: Trend) -> str:
    years = {"first": found.first.label, "later": found.later.label}
    noun, known = found.first.study.noun, 100 * (found.units["malmquist"].dropna() - 1)
    if known.empty:
        return _("No trend can be measured from {first} to {later}.", **years)
    change = 100 * (found.typical - 1)
    overall = _by_direction(
        change["malmquist"],
        N_("From {first} to {later}, a typical {unit.one} did more with less: {change}."),
        N_("From {first} to {later}, a typical {unit.one} did less with what it had: {change}."),
        N_("From {first} to {later}, a typical {unit.one} did as much with what it had."),
        unit=noun,
        **years,
    )
    catching_up = _by_direction(
        change["catching_up"],
        N_("It caught up with the best ({change})"),
        N_("It fell further behind the best ({change})"),
        N_("It kept its distance from the best"),
    )
    shift = _by_direction(
        change["frontier_shift"],
        N_("the best themselves moved forward ({change})"),
        N_("the best themselves slipped back ({change})"),
        N_("the best themselves stood still"),
    )
    return _joined(
        too_few_indices(found),
        overall,
        _("{catching_up}, while {shift}.", catching_up=catching_up, shift=shift),
        _(
            "Of {units}, {better} improved and {worse} declined.",
            units=noun.count(len(known)),
            better=digits((known >= STEADY).sum()),
            worse=digits((known <= -STEADY).sum()),
        ),
    )


def too_few_indices(found: Trend) -> str:
    known = int(found.units["malmquist"].count())
    if not 0 < 2 * known < len(found.units):
        return ""
    return _(
        "The trend rests on only {count} of the {units}, too few to speak for the system. With "
        "fewer fixed variables, more of them would have an index.",
        count=digits(known),
        units=found.first.study.noun.count(len(found.units)),
        unit=found.first.study.noun,
    )


def trend_warnings(found: Trend, why_not: str) -> list[str]:
    """`why_not` says why there is no follow-up."""
    return [*filter(None, [remark(found), too_few_indices(found), why_not])]


def _by_direction(change: float, up: str, down: str, steady: str, **values: object) -> str:
    message = steady if abs(change) < STEADY else up if change > 0 else down
    return _(message, change=percent(change), **values)


def how_to_read_trend() -> str:
    return _(
        "The index (Malmquist's) compares results per resource in the two years: 1.05 is 5% more. "
        "It is catching up with the best, times the shift of the best themselves. Money counts "
        "as it is in the table, so rising prices can look like a change."
    )


def missing_indices(found: Trend) -> str:
    if not (missing := found.missing):
        return ""
    return _(
        "There is no index for {units}: {reasons}.",
        units=found.first.study.noun.count(len(missing)),
        reasons=_by_reason(missing),
    )


def remark(found: Trend) -> str:
    return found.first.study.observations.remark or found.later.study.observations.remark


def table_notes(found: Trend) -> list[str]:
    """On how the table was read. A note that only one year has comes after that year's label."""
    notes = {year.label: year.study.table.notes for year in (found.first, found.later)}
    shared = [note for note in notes[found.first.label] if note in notes[found.later.label]]
    own = [f"{year}: {note}" for year in notes for note in notes[year] if note not in shared]
    return shared + own


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
