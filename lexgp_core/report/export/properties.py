"""A Plotly trace or layout that knows which of its properties a drawing has not used."""

from collections.abc import Iterator
from typing import Any

INTERACTIVE = {"hoverinfo", "hovertext", "hovermode", "dragmode", "clickmode", "customdata"}
INTERACTIVE |= {"fixedrange", "legendgroup"}
SET_FOR_PAPER = {"template", "margin", "automargin", "legend", "tickfont", "cliponaxis"}
SET_FOR_PAPER |= {"constraintext", "xgap", "ygap", "thickness", "side", "separators", "tickformat"}
AS_DRAWN = {
    ("barmode", "overlay"),
    ("zeroline", False),
    ("fillmode", "overlay"),
    ("size", 6),
    ("solidity", 0.12),
}
"""Properties that the drawing follows at these values only."""


class Properties(dict[str, Any]):
    def __init__(self, spec: dict[str, Any]) -> None:
        super().__init__({k: Properties(v) if isinstance(v, dict) else v for k, v in spec.items()})
        self._read = INTERACTIVE | SET_FOR_PAPER

    def __getitem__(self, name: str) -> Any:
        self._read = self._read | {name}
        return super().__getitem__(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    def unread(self) -> Iterator[str]:
        for name, value in self.items():
            if isinstance(value, Properties) and name not in INTERACTIVE | SET_FOR_PAPER:
                yield from (f"{name}.{inner}" for inner in value.unread())
            elif name not in self._read and not any((name, value) == pair for pair in AS_DRAWN):
                yield name
