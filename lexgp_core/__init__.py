"""Centralised resource allocation by lexicographic goal programming (Lozano & Contreras, 2022).

The names exported here are the public API, which docs/api.md describes. Every submodule is
internal. Each name is imported on first use, so that only what solves waits for CVXPY.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lexgp_core.base.version import __version__

if TYPE_CHECKING:
    from lexgp_core.api.advising import reach, suggest
    from lexgp_core.api.exporting import export
    from lexgp_core.api.figures import figure
    from lexgp_core.api.frames import reasons, scorecard
    from lexgp_core.api.loading import load
    from lexgp_core.api.sweeping import sweep
    from lexgp_core.api.trending import Trend, trend
    from lexgp_core.api.varying import Robustness, robustness
    from lexgp_core.base.errors import (
        DataError,
        Interrupted,
        LexGPError,
        LimitsClash,
        OptimisationError,
    )
    from lexgp_core.planning.allocation import allocate, assess
    from lexgp_core.planning.results import Assessment, Plan
    from lexgp_core.scenario import Scenario
    from lexgp_core.tables.reading import ChoiceNeeded, read_table
    from lexgp_core.tables.table import Table

__all__ = [
    "Assessment",
    "ChoiceNeeded",
    "DataError",
    "Interrupted",
    "LexGPError",
    "LimitsClash",
    "OptimisationError",
    "Plan",
    "Robustness",
    "Scenario",
    "Table",
    "Trend",
    "__version__",
    "allocate",
    "assess",
    "export",
    "figure",
    "load",
    "reach",
    "read_table",
    "reasons",
    "robustness",
    "scorecard",
    "suggest",
    "sweep",
    "trend",
]

_HOMES = {
    "api.advising": ["reach", "suggest"],
    "api.exporting": ["export"],
    "api.figures": ["figure"],
    "api.frames": ["reasons", "scorecard"],
    "api.loading": ["load"],
    "api.sweeping": ["sweep"],
    "api.trending": ["Trend", "trend"],
    "api.varying": ["Robustness", "robustness"],
    "base.errors": ["DataError", "Interrupted", "LexGPError", "LimitsClash", "OptimisationError"],
    "planning.allocation": ["allocate", "assess"],
    "planning.results": ["Assessment", "Plan"],
    "scenario": ["Scenario"],
    "tables.reading": ["ChoiceNeeded", "read_table"],
    "tables.table": ["Table"],
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
