"""A box for a figure. Streamlit's own leaves the reading to the browser, which drops commas."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any, NamedTuple

import streamlit as st

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _, separators
from lexgp_core.base.text import exactly
from lexgp_core.base.typed import Ambiguous, Quantity
from lexgp_core.scenario import Scenario
from pages.parts.session import study
from pages.parts.widgets import action, keyed

PER_CENT = Quantity()


class _Doubt(NamedTuple):
    scenario: Scenario
    message: str
    readings: Sequence[float] = ()


def number_box(
    label: str,
    value: float | None,
    change: Callable[[Any], object],
    quantity: Quantity = PER_CENT,
    *,
    key: str,
    optional: bool = False,
    doubts_in: st.delta_generator.DeltaGenerator | None = None,
    **options: Any,
) -> None:
    """Text that is no figure, or could be two, leaves the value as it is and gets a question."""
    state, (box, generation) = st.session_state, keyed(key, value)
    doubts: dict[str, _Doubt] = state.setdefault("doubts", {})
    # A question lapses once the planner has gone on to change something else.
    if box not in state or (box in doubts and doubts[box].scenario != study().scenario):
        state[box] = _written(value)
        doubts.pop(box, None)

    def accept(figure: float | None) -> None:
        doubts.pop(box, None)
        state[box] = _written(figure)
        if state["shown"][key][0] == generation and figure != state["shown"][key][1]:
            state["shown"][key] = generation, figure
            change(figure)

    def edited() -> None:
        try:
            if text := state[box].strip():
                figure: float | None = quantity.read(text)
            else:
                figure = None if optional else value
        except DataError as error:
            doubts[box] = _Doubt(
                study().scenario, str(error), error.readings if isinstance(error, Ambiguous) else ()
            )
        else:
            accept(figure)

    with st.container(width=options.pop("width", "stretch"), gap="xxsmall", key=f"box-{key}"):
        st.text_input(label, key=box, on_change=action(edited), autocomplete="off", **options)
        if doubt := doubts.get(box):
            with (doubts_in or st).container(horizontal=True, gap="xsmall", key=f"doubt-{key}"):
                kept = (
                    _("It is still {value}.", value=exactly(value))
                    if value is not None
                    else _("It is still not set.")
                )
                st.html(f'<p class="note" role="alert">{escape(doubt.message)} {kept}</p>')
                for reading in doubt.readings:
                    st.button(
                        _unmistakable(reading), f"{box}:{reading}", on_click=action(accept, reading)
                    )


def _written(value: float | None) -> str:
    return "" if value is None else exactly(value).replace("−", "-")


def _unmistakable(value: float) -> str:
    """With no mark between thousands, since that is what was in doubt."""
    return exactly(value).replace(separators()[1], "")
