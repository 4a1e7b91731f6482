"""Margins of error, as the planner sets them: in per cent, or from columns of the table."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from lexgp_core.base.text import find, words
from lexgp_core.scenario import Scenario
from lexgp_core.tables.table import Table

End = Literal["low", "high"]

_WORDS: dict[End, str] = {
    "low": "low lower lowest lo min minimum mín mínimo mínima inf inferior bajo",
    "high": "high upper highest hi max maximum máx máximo máxima sup superior alto",
}
_ENDS = {word: end for end, spellings in _WORDS.items() for word in spellings.split()}


class EndOf(NamedTuple):
    column: str
    end: End


def end_columns(table: Table) -> dict[str, EndOf]:
    """Columns such as Area_low, which go by another's name and mostly lie on that side of it."""
    by_words = {tuple(words(column)): column for column in table.numeric_columns}
    found = {}
    for typed, column in by_words.items():
        for word, rest in ((typed[-1], typed[:-1]), (typed[0], typed[1:])) if typed else ():
            if (end := _ENDS.get(word)) and (other := by_words.get(rest)):
                excess = table.numbers[column] - table.numbers[other]
                if (excess <= 0 if end == "low" else excess >= 0).mean() > 0.5:
                    found[column] = EndOf(other, end)
    return found


def ends_to_offer(scenario: Scenario, table: Table) -> dict[str, EndOf]:
    """Those of them that are unused, and belong to a variable that lacks that end."""
    return {
        column: EndOf(name, of.end)
        for column, of in end_columns(table).items()
        if (name := find(of.column, scenario.variables))
        and not getattr(scenario.variables[name], of.end)
        and find(column, scenario.variables) is None
    }


def with_ends(scenario: Scenario, ends: dict[str, EndOf]) -> Scenario:
    for column, (name, end) in ends.items():
        scenario = with_end(scenario, name, end, column)
    return scenario


def with_end(scenario: Scenario, name: str, end: End, column: str | None) -> Scenario:
    """A column takes the place of a margin in per cent."""
    replaced = {"margin_pct": None} if column else {}
    return _without_idle_caution(scenario.edit("variables", name, **{end: column}, **replaced))


def with_margin_on(scenario: Scenario, names: Iterable[str], margin: float | None) -> Scenario:
    """In per cent, in place of whatever margins those variables had."""
    for name in names:
        scenario = scenario.edit("variables", name, margin_pct=margin or None, low=None, high=None)
    return _without_idle_caution(scenario)


def without_columns(scenario: Scenario) -> list[str]:
    """The variables that one margin for all applies to. Columns say more, so they stay."""
    return [name for name, v in scenario.variables.items() if not (v.low or v.high)]


def _without_idle_caution(scenario: Scenario) -> Scenario:
    return scenario if scenario.uncertain else scenario.edit(caution=None)
