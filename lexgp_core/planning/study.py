"""All that can be asked of one table and one scenario, each answer worked out once."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from typing import Any, Self, TypeVar

from cachetools import LRUCache

from lexgp_core.base.language import N_, _, speaking
from lexgp_core.base.memo import kept_with_subject
from lexgp_core.models.goals import set_goals
from lexgp_core.planning.allocation import assessment_of, plan_of
from lexgp_core.planning.problem import Problem
from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.scenario import MethodKey, Scenario, Scope
from lexgp_core.tables.cautions import cautions
from lexgp_core.tables.faults import role_faults
from lexgp_core.tables.nouns import Noun
from lexgp_core.tables.observations import Observations, observe
from lexgp_core.tables.sample import matching_sample, retitled, sample_table
from lexgp_core.tables.suspects import named, suspects
from lexgp_core.tables.table import Table

T = TypeVar("T")

CACHE_BYTES = 128 * 2**20

_answers: LRUCache[Hashable, tuple[Any, int]] = LRUCache(CACHE_BYTES, lambda entry: entry[1])
_lock = Lock()


def _columns_in_use(scenario: Scenario) -> Hashable:
    columns = [(name, v.role, v.low, v.high) for name, v in scenario.variables.items()]
    return scenario.data.model_dump_json(), *columns, bool(role_faults(scenario))


_observe = kept_with_subject(_columns_in_use)(observe)


@dataclass(frozen=True, eq=False)
class Study:
    """Pages and exports share the answers, across threads, and so must not change them."""

    table: Table
    scenario: Scenario

    @cached_property
    def observations(self) -> Observations:
        return _observe(self.table, self.scenario)

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.observations, set_goals(self.observations, self.scenario))

    @property
    def noun(self) -> Noun:
        return self.observations.noun

    def checked(self) -> Self:
        """Raises unless the table has, in good order, every column that the scenario uses."""
        self.observations  # noqa: B018
        return self

    def under(self, scenario: Scenario) -> "Study":
        return Study(self.table, scenario)

    def in_year(self, label: str | int) -> "Study":
        """The same goals and limits on another year's figures, which may not bear them out."""
        table = self.table.in_year(label)
        return Study(table, self.scenario.edit("data", **self.scenario.data.moved_to(table.year)))

    def in_language(self, code: str) -> "Study":
        """The sample's headings follow the language. A planner's own table stays as it is."""
        with speaking(code):
            if (same := matching_sample(self.table)) is None:
                return self
            table = sample_table().in_year(str(same.year))
            return self if table is self.table else Study(table, retitled(self.scenario))

    def plan(self, method: MethodKey = "lexgp") -> Plan:
        seen = self.problem.seen_by(method)
        return self.answer(plan_of, method, problem=seen).judged_by(self.problem)

    def assessment(self) -> Assessment:
        """It stands even where the goals or the limits leave no plan."""
        goals = set_goals(self.observations, self.scenario.within(Scope.EFFICIENCY))
        return self.answer(assessment_of, problem=Problem(self.observations, goals))

    def cautions(self) -> list[str]:
        return cautions(self.observations, self.scenario)

    def doubts(self) -> list[str]:
        """Of the table alone. A plan says which of them it rests on."""
        found = suspects(self.observations, self.scenario)
        message = N_(
            "These figures look too good to be true: {figures}. Check them: a "
            "wrong one sets impossible targets for the others."
        )
        return [_(message, figures=named(found, most=8))] if found else []

    def answer(
        self, question: Callable[..., T], *arguments: Hashable, problem: Problem | None = None
    ) -> T:
        """`question(problem, *arguments)`, from the cache if anyone has asked it before."""
        problem = problem or self.problem
        settings = problem.goals.scenario.model_dump_json(exclude={"name"})
        key = (self.table.fingerprint, settings, question.__qualname__, arguments)
        with _lock:
            known = _answers.get(key)
        if known is None:
            # A plan holds some twenty arrays of the table's shape, and pandas' overhead on each.
            size = 100_000 + 24 * problem.observations.values.to_numpy().nbytes
            known = question(problem, *arguments), min(size, CACHE_BYTES)
            with _lock:
                _answers[key] = known
        answer: T = known[0]
        return answer

    def solved(self, problem: Problem, model: Callable[..., T], *arguments: Hashable) -> T:
        """The same for `problem.solve(model, *arguments)`."""
        result: T = self.answer(Problem.solve, model, *arguments, problem=problem)
        return result
