"""Centralised resource allocation by lexicographic goal programming (Lozano & Contreras, 2022).

The names exported here are the public API. Every submodule is internal.
"""

from lexgp_core.errors import DataError, LexGPError, OptimisationError
from lexgp_core.planning import allocate, assess
from lexgp_core.reading import read_table
from lexgp_core.results import Assessment, Plan
from lexgp_core.scenario import Scenario
from lexgp_core.table import Table
from lexgp_core.version import __version__

__all__ = [
    "Assessment",
    "DataError",
    "LexGPError",
    "OptimisationError",
    "Plan",
    "Scenario",
    "Table",
    "__version__",
    "allocate",
    "assess",
    "read_table",
]
