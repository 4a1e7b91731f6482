"""The solver against the plain statement, against a smaller table, and against other libraries."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np
import pandas as pd

from benchmarks.cases import Case, real, real_files, synthetic, wide
from benchmarks.rows import Row, check, peak_megabytes, timed
from lexgp_core import Scenario, allocate, assess
from lexgp_core.base.arrays import Floats
from lexgp_core.models import frontier
from lexgp_core.planning.loading import load_study
from lexgp_core.report.export.workbook import plan_workbook
from lexgp_core.tables.table import from_frame
from tests.reference import Reference

TOLERANCES = {"P1": 1e-6, "P2": 1e-6, "P3": 1e-4}


def against_plain() -> Iterator[Row]:
    """A new scenario on a table that has been solved before, as when a slider moves."""
    for case in (synthetic(47), *real("spain46"), synthetic(200), *real("california_420")):
        table, ours = from_frame(case.frame), []
        plain: list[float] = []
        allocate(table, case.scenario)
        name = case.scenario.adjustable[0]
        for move in range(21 if len(case.frame) < 100 else 3):
            goal = (case.scenario.variables[name].change_pct or 0) + 0.1 * move
            scenario = case.scenario.edit("variables", name, change_pct=goal)
            seconds, plan = timed(partial(allocate, table, scenario))
            ours.append(seconds)
            if len(case.frame) < 100 or not plain:
                seconds, optimum = timed(partial(_plain, case.frame, scenario))
                plain.append(seconds)
                _check_optimum(plan.achievement, optimum, case)
        fast, slow = median(ours), median(plain)
        yield Row(
            f"allocate, {case.name}",
            f"{slow / fast:.1f}× faster than plain ({fast:.3f} s, {slow:.3f} s)",
        )


def against_a_tenth() -> Iterator[Row]:
    """From an empty cache, so that finding the frontier counts."""
    for case in (*real("libraries_6842"), synthetic(7000)):
        tenths = [case.frame.sample(frac=0.1, random_state=seed) for seed in range(3)]
        part = median(timed(partial(_cold, tenth, case.scenario))[0] for tenth in tenths)
        whole, achievement = timed(partial(_cold, case.frame, case.scenario))
        if case.optimum:
            _check_optimum(achievement, case.optimum, case)
        yield Row(f"allocate, {case.name}", f"{_growth(whole, part)}, peak {peak_megabytes()} MB")
    for method in ("centralised", "wang", "arocena"):
        part, whole = (
            timed(partial(allocate, f, case.scenario, method))[0] for f in (tenths[0], case.frame)
        )
        yield Row(f"{method}, {case.name}", _growth(whole, part))


def many_variables_against_few() -> Iterator[Row]:
    """From an empty cache. With 24 variables, nearly every unit is efficient."""
    cases = wide(300, 24), wide(300, 6)
    _cold(cases[1].frame, cases[1].scenario)  # so that no first import counts
    times = [[timed(partial(_cold, c.frame, c.scenario))[0] for c in cases] for _repeat in range(5)]
    many, few = np.median(times, axis=0)
    yield Row(
        "allocate, 300 units, 24 variables",
        f"{many / few:.1f}× the time for 6 ({many:.2f} s, {few:.2f} s)",
    )


def workbook_against_plan() -> Iterator[Row]:
    """The plan from an empty cache, and then each workbook, which finds that plan solved."""
    for path in real_files("libraries_6842"):
        study = load_study(path)
        plan = timed(study.plan)[0]
        for kind, short in {"short": True, "full": False}.items():
            seconds = timed(partial(plan_workbook, study, short=short))[0]
            yield Row(
                f"{kind} workbook, {path.stem}",
                f"{seconds / plan:.1f}× the plan's time ({seconds:.1f} s, {plan:.1f} s)",
            )


def even_against_efficient() -> Iterator[Row]:
    """Both on a table whose frontier and scores are known, as when a slider moves."""
    for case in (synthetic(47), *real("spain46", "california_420", "libraries_6842")):
        table, even = from_frame(case.frame), case.scenario.under_rule("even")
        allocate(table, even)
        times = [
            [timed(partial(allocate, table, scenario))[0] for scenario in (even, case.scenario)]
            for _repeat in range(21 if len(case.frame) < 100 else 3)
        ]
        ours, efficient = np.median(times, axis=0)
        yield Row(
            f"even finish, {case.name}",
            f"{ours / efficient:.2f}× the efficient finish ({ours:.3f} s, {efficient:.3f} s)",
        )


def whole_against_continuous() -> Iterator[Row]:
    """A whole plan's time includes that of the continuous plan, which it is shown beside."""
    for case in (_in_posts(synthetic(47)), *real("spain46_whole", "california_420_whole")):
        table, continuous = from_frame(case.frame), case.scenario
        for name in case.scenario.whole:
            continuous = continuous.edit("variables", name, whole=None)
        found, bound = (allocate(table, s).achievement for s in (case.scenario, continuous))
        _check_optimum(bound, case.optimum or bound, case)
        check(found["P1"] == bound["P1"], f"rounding keeps P1 on {case.name}")
        times = [
            [timed(partial(allocate, table, s))[0] for s in (case.scenario, continuous)]
            for _repeat in range(11 if len(case.frame) < 100 else 3)
        ]
        ours, theirs = np.median(times, axis=0)
        yield Row(
            f"whole numbers, {case.name}",
            f"{ours / theirs:.1f}× the continuous plan ({ours:.3f} s, {theirs:.3f} s), "
            f"P2 {found['P2'] / bound['P2'] - 1:.1%} above its bound",
        )


def _in_posts(case: Case) -> Case:
    """With a few staff a unit, where rounding costs the most."""
    frame = case.frame.assign(Staff=np.ceil(case.frame["Staff"] / 150))
    scenario = case.scenario.edit("variables", "Staff", whole=True)
    return Case(f"{case.name}, few posts", frame, scenario)


def against_libraries() -> Iterator[Row]:
    """They solve two models. `assess` also finds the frontier and solves a third, for the scale."""
    for case in (synthetic(500, fixed=False), *real("hospitals_958")):
        variables = case.scenario.variables
        weights = pd.Series({name: variable.weight for name, variable in variables.items()})
        # Scaled so that a plain sum of slacks is n times the score, and every mean is near one.
        scaled = case.frame / case.frame.mean() * weights / weights.sum()
        inputs = [name for name, variable in variables.items() if variable.role == "input"]
        x, y = scaled[inputs], scaled.drop(columns=inputs)

        ours = []
        for _repeat in range(3):
            frontier._efficient.cache_clear()
            seconds, found = timed(partial(assess, case.frame, case.scenario))
            ours.append(seconds)
        theirs = {}
        for name, library in {"deapack": _deapack, "dealib": _dealib}.items():
            theirs[name], scores = timed(partial(library, x, y))
            gap = abs(scores / len(x) - found.scores[["vrs", "crs"]].to_numpy().T).max()
            check(gap < 1e-7, f"{name} agrees on {case.name} (it differs by {gap:.1e})")
        best, fast = min(theirs, key=theirs.__getitem__), median(ours)
        times = ", ".join(f"{name} {seconds:.2f} s" for name, seconds in theirs.items())
        yield Row(
            f"assess, {case.name}",
            f"{theirs[best] / fast:.1f}× faster than {best} ({fast:.2f} s, {times})",
        )


def _growth(whole: float, part: float) -> str:
    return f"{whole / part:.1f}× a tenth's time ({whole:.2f} s, {part:.2f} s)"


def _plain(frame: pd.DataFrame, scenario: Scenario) -> dict[str, float]:
    return dict(Reference(frame, scenario.to_dict()).solve())


def _cold(frame: pd.DataFrame, scenario: Scenario) -> dict[str, float]:
    frontier._efficient.cache_clear()
    return allocate(frame, scenario).achievement


def _check_optimum(found: dict[str, float], optimum: dict[str, float], case: Case) -> None:
    agree = all(abs(found[level] - optimum[level]) <= most for level, most in TOLERANCES.items())
    check(agree, f"the optima agree on {case.name} ({found} and {optimum})")


def _deapack(x: pd.DataFrame, y: pd.DataFrame) -> Floats:
    from deapack import AdditiveDEA, DEAData

    data = DEAData.from_frame(x.join(y).reset_index(drop=True), inputs=list(x), outputs=list(y))
    return np.array(
        [AdditiveDEA(returns_to_scale=rts).fit(data).summary()["score"] for rts in ("vrs", "crs")]
    )


def _dealib(x: pd.DataFrame, y: pd.DataFrame) -> Floats:
    from dealib import RTS, add

    return np.array(
        [
            add(x.to_numpy(copy=True), y.to_numpy(copy=True), rts=rts).objval
            for rts in (RTS.vrs, RTS.crs)
        ]
    )
