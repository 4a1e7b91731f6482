"""What is known of each key of a scenario, besides its type."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from lexgp_core.scenario.finishes import Finish


class Scope(IntEnum):
    """How much of a scenario a question depends on. Each includes those before it."""

    EFFICIENCY = 1
    """The table, the roles and the weights."""
    LIMITS = 2
    """What a plan may do."""
    GOALS = 3
    """What it is wished to do."""


@dataclass(frozen=True, eq=False)
class Key:
    """It stands in a field's annotation. Controls, flags and lists of settings all read it."""

    label: str
    scope: Scope
    form: Literal["choice", "flag", "amount", "percent", "text"] | None = None
    """How its value is written in a list of settings. With None, it is not listed."""
    help: str = ""
    """It may speak of {unit.one} and {unit.many}."""
    choices: Mapping[Any, str] = field(default_factory=dict)
    """The label of each value."""
    always_listed: bool = False
    """Even at its default."""
    acts_under: Callable[[Finish], bool] = lambda _finish: True


class Section(BaseModel):
    """Each field is a key with its record, a section, or sections by name."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)


@cache
def keys_of(section: type[Section]) -> dict[str, Key]:
    return {
        name: record
        for name, declared in section.model_fields.items()
        for record in declared.metadata
        if isinstance(record, Key)
    }


def settings_within(section: Section, scope: Scope) -> dict[str, Any]:
    """Its keys of that scope or a narrower one, without any section that this leaves empty."""
    keys, kept = keys_of(type(section)), {}
    for name, value in section:
        if name in keys:
            if keys[name].scope <= scope and value != type(section).model_fields[name].default:
                kept[name] = value
        elif isinstance(value, Section):
            kept[name] = settings_within(value, scope)
        else:
            parts = {key: settings_within(part, scope) for key, part in value.items()}
            if any(parts.values()):
                kept[name] = {key: part for key, part in parts.items() if part}
    return kept
