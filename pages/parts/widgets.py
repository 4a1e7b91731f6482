"""Widgets that show a setting and edit it, and hold no state of their own."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import language, speaking
from lexgp_core.scenario import Scenario
from pages.parts.session import workspace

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
    """Draw `widget` at `value`, and call `change` with whatever the visitor sets it to.

    A browser that is a step behind sends old values as if they were edits. So when something else
    has changed the setting, the widget gets a new key, and whatever comes from the old is ignored.
    """
    shown: dict[str, tuple[int, Any]] = st.session_state.setdefault("shown", {})
    generation, known = shown.get(key, (0, value))
    generation += not _same(known, value)
    shown[key] = generation, value
    widget_key = f"{key}:{language()}:{generation}"

    def edited() -> None:
        new, (current, known) = _tidy(st.session_state[widget_key]), shown[key]
        if current == generation and not _same(known, new):
            shown[key] = generation, new
            change(new)

    argument = _ARGUMENT.get(widget.__name__, "value")
    if argument == "index":
        value = list(options["options"]).index(value) if value in options["options"] else None
    widget(label, key=widget_key, on_change=action(edited), **{argument: value}, **options)


def offer(sentence: str, label: str, scenario: Scenario) -> None:
    """A finding, and a button that applies its remedy."""
    layout: dict[str, Any] = {"horizontal": True, "vertical_alignment": "center", "wrap": False}
    with st.container(key=f"offer-{label}", **layout):
        st.text(sentence, width="stretch")
        st.button(label, on_click=action(workspace().apply, scenario))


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
