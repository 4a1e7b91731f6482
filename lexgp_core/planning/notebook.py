"""A result as a notebook shows it."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from lexgp_core.base.text import amount

MOST_ROWS = 60


def as_html(heading: str, warnings: Iterable[str], *frames: pd.DataFrame) -> str:
    parts = [f"<p><strong>{escape(heading)}</strong></p>"]
    parts += [f"<p>{escape(warning)}</p>" for warning in warnings]
    parts += [
        frame.to_html(escape=True, border=0, max_rows=MOST_ROWS, float_format=amount, na_rep="–")
        for frame in frames
    ]
    # Jupyter would take the text between two dollar signs for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
