"""What the planner asks for: frozen, validated, and stored as TOML."""

from lexgp_core.scenario.scenario import (
    MAX_VARIABLES,
    Data,
    Reading,
    Scenario,
    Unit,
    UnitVariable,
    Variable,
)

__all__ = ["MAX_VARIABLES", "Data", "Reading", "Scenario", "Unit", "UnitVariable", "Variable"]
