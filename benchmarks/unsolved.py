"""The dashboard with the solving taken out: the baseline for a redraw.

It has the same widgets, charts and tables. Every answer is the first one that was given, with its
targets nudged, so that the browser has as much to redraw.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from lexgp_core import Plan
from lexgp_core.cli import main
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.study import Study

_solve = Study.answer
_first: dict[Hashable, Any] = {}


def _unsolved(
    study: Study, question: Callable[..., Any], *arguments: Hashable, problem: Problem | None = None
) -> Any:
    if (key := (question, arguments)) not in _first:
        _first[key] = _solve(study, question, *arguments, problem=problem)
    if not (isinstance(plan := _first[key], Plan) and plan.method == "lexgp"):
        return _first[key]
    nudge = (study.problem.goals.system[0] / plan.problem.goals.system[0], *[1] * 4)
    targets = plan.targets * [1, *nudge]
    return replace(plan, targets=targets, stages=plan.stages | {"P3": targets})


if __name__ == "__main__":
    Study.answer = _unsolved  # type: ignore[method-assign, assignment]
    main()
