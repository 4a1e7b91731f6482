"""What is wrong with a scenario's keys, in words that say where and what to write."""

import reprlib
from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from lexgp_core.base.errors import MOST_PROBLEMS, DataError, one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import shortened, suggestion
from lexgp_core.scenario.keys import Section

_VALUES = reprlib.Repr()
_VALUES.maxstring = _VALUES.maxother = 200

S = TypeVar("S", bound=Section)

_JOIN, _OTHER_YEARS = ["data", "join"], ["data", "other_years"]
_SECTION = N_("a section of its own")
_DEMANDS = {
    "greater_than_equal": N_("at least {ge:g}"),
    "less_than_equal": N_("at most {le:g}"),
    "less_than": N_("less than {lt:g}"),
    "literal_error": N_("one of {expected}"),
    "float_type": N_("a number, without quotes"),
    "finite_number": N_("a number, without quotes"),
    "int_type": N_("a whole number, without quotes"),
    "bool_type": N_("true or false, without quotes"),
    "string_type": N_("text in quotes"),
    "list_type": N_("a list in square brackets"),
}


def validated(model: type[S], settings: Mapping[str, Any], *place: str) -> S:
    """`place` is where the section stands in a scenario."""
    try:
        return model.model_validate(dict(settings))
    except ValidationError as error:
        first = error.errors(include_url=False)[:MOST_PROBLEMS]
        mistakes = [_describe(each, model, place) for each in first]
        raise DataError(one_message(mistakes, error.error_count())) from None


def _describe(error: ErrorDetails, model: type[Section], within: tuple[str, ...]) -> str:
    path = [
        *within,
        *(shortened(p, 200) if isinstance(p, str) and len(p) > 200 else p for p in error["loc"]),
    ]
    context = error.get("ctx", {})
    if error["type"] == "value_error":
        return f"{_place(path)} {context['error']}."
    if path[:2] == _JOIN and len(path) <= 3:
        return _("Write each file to join under a line [[data.join]], with double brackets.")
    if path[:2] == _OTHER_YEARS and len(path) <= 3:
        return _("Write each year's file under a line [[data.other_years]], with double brackets.")
    section, key = path[:-1], str(path[-1])
    if isinstance(path[-1], int):  # an item of a list
        section, key = path[:-2], str(path[-2])
    place = _place(section)
    if error["type"] == "extra_forbidden":
        unknown = _('{place} has an unknown key, "{key}".', place=place, key=key)
        return f"{unknown} {suggestion(key, _keys(model, section[len(within) :]))}"
    if error["type"] == "missing":
        return _('{place} has no role. Add role = "input" or role = "output".', place=place)
    if "expected" in context:
        context["expected"] = context["expected"].replace(" or ", ", ").replace("'", '"')
    return _(
        "{place} has {key} = {value}. Change it to {demand}.",
        place=place,
        key=key,
        value=_VALUES.repr(error["input"]),
        demand=_(_DEMANDS.get(error["type"], _SECTION), **context),
    )


def _place(section: list[str | int]) -> str:
    if section[:2] == _JOIN:
        return _("The scenario's [[data.join]] number {number}", number=int(section[2]) + 1)
    if section[:2] == _OTHER_YEARS:
        return _("The scenario's [[data.other_years]] number {number}", number=int(section[2]) + 1)
    header = ".".join(f'"{part}"' if depth % 2 else str(part) for depth, part in enumerate(section))
    return _("The scenario's [{header}]", header=header) if section else _("The scenario")


def _keys(model: Any, section: list[str | int]) -> list[str]:
    """The keys that a section may have. Its path has keys, users' names and places in lists."""
    for part in section:
        held = get_args(model)
        model = held[-1] if held else model.model_fields[part].annotation
    return list(model.model_fields)
