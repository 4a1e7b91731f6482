"""Centralised resource allocation by lexicographic goal programming (Lozano & Contreras, 2022).

The names exported here are the public API. Every submodule is internal.
"""

from lexgp_core.base.errors import DataError, LexGPError, OptimisationError
from lexgp_core.base.version import __version__
from lexgp_core.planning.allocation import allocate, assess
from lexgp_core.planning.results import Assessment, Plan
from lexgp_core.scenario import Scenario
from lexgp_core.tables.reading import read_table
from lexgp_core.tables.table import Table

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
