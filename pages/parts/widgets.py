"""Widgets that show a setting and edit it, and hold no state of their own."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import language, speaking
from pages.parts.session import workspace

T = TypeVar("T")

_ARGUMENT = {"selectbox": "index", "radio": "index", "multiselect": "default"}


def bound(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    change: Callable[[Any], object],
    *,
    key: str,
    **options: Any,
) -> None:
    """Draw `widget` at `value`, and call `change` with whatever the visitor sets it to."""
    widget_key, generation = keyed(key, value)
    shown = st.session_state["shown"]

    def edited() -> None:
        new, (current, known) = _tidy(st.session_state[widget_key]), shown[key]
        if current == generation and not _same(known, new):
            shown[key] = generation, new
            change(new)

    argument = _ARGUMENT.get(widget.__name__, "value")
    if argument == "index":
        value = list(options["options"]).index(value) if value in options["options"] else None
    widget(label, key=widget_key, on_change=action(edited), **{argument: value}, **options)


def keyed(key: str, value: Any) -> tuple[str, int]:
    """The key for a widget that shows `value`, and its generation.

    A browser that is a step behind sends old values as if they were edits. So when something else
    has changed the setting, the widget gets a new key, and whatever comes from the old is ignored.
    """
    shown: dict[str, tuple[int, Any]] = st.session_state.setdefault("shown", {})
    generation, known = shown.get(key, (0, value))
    generation += not _same(known, value)
    shown[key] = generation, value
    return f"{key}:{language()}:{generation}", generation


def remembered(key: str, default: T) -> tuple[T, Callable[[T], None]]:
    """A control's value that belongs to the session and not to the scenario, and what sets it."""
    values = st.session_state.setdefault("remembered", {})
    return values.get(key, default), partial(values.__setitem__, key)


def setting(*path: str) -> Callable[[Any], None]:
    """The change that writes a value to this key of the scenario."""
    *section, key = path
    return lambda value: workspace().edit(*section, **{key: value})


def action(function: Callable[..., object], *arguments: Any) -> Callable[[], None]:
    """A callback. It runs before the page does, so it brings its language and keeps its error."""
    return partial(_act, language(), partial(function, *arguments))


def _act(code: str, function: Callable[[], object]) -> None:
    with speaking(code):
        try:
            function()
        except LexGPError as error:
            st.session_state["refusal"] = str(error)


def _same(shown: Any, value: Any) -> bool:
    if isinstance(shown, float) and isinstance(value, float):
        return math.isclose(shown, value, rel_tol=1e-11)
    return bool(shown == value)


def _tidy(value: Any) -> Any:
    """0.3 for a slider's 0.30000000000000004."""
    return float(f"{value:.14g}") if isinstance(value, float) else value
