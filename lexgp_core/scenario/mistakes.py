"""What is wrong with a scenario's keys, in words that say where and what to write."""

from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import suggestion
from lexgp_core.scenario.keys import Section

S = TypeVar("S", bound=Section)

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
        mistakes = [_describe(each, model, place) for each in error.errors()]
        raise DataError(one_message(mistakes)) from None


def _describe(error: ErrorDetails, model: type[Section], within: tuple[str, ...]) -> str:
    path = [*within, *(part for part in error["loc"] if isinstance(part, str))]
    context = error.get("ctx", {})
    if error["type"] == "value_error":
        return f"{_place(path)} {context['error']}."
    *section, key = path
    place = _place(section)
    if error["type"] == "extra_forbidden":
        unknown = _('{place} has an unknown key, "{key}".', place=place, key=key)
        return f"{unknown} {suggestion(key, _keys(model, section[len(within) :]))}"
    if error["type"] == "missing":
        return _('{place} has no role. Add role = "input" or role = "output".', place=place)
    if "expected" in context:
        context["expected"] = context["expected"].replace(" or ", ", ").replace("'", '"')
    return _(
        "{place} has {key} = {value!r}. Change it to {demand}.",
        place=place,
        key=key,
        value=error["input"],
        demand=_(_DEMANDS.get(error["type"], _SECTION), **context),
    )


def _place(section: list[str]) -> str:
    header = ".".join(f'"{part}"' if depth % 2 else part for depth, part in enumerate(section))
    return _("The scenario's [{header}]", header=header) if section else _("The scenario")


def _keys(model: Any, section: list[str]) -> list[str]:
    """The keys that a section may have. Its path alternates between a key and a user's name."""
    for key in section[::2]:
        annotation = model.model_fields[key].annotation
        model = (get_args(annotation) or [annotation])[-1]
    return list(model.model_fields)
