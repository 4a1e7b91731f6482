"""What the planner asks for: frozen, validated, and stored as TOML.

Each finish, role, method and key is one record here, which models, pages and exports all read.
"""

from lexgp_core.scenario.finishes import FINISHES, FinishKey
from lexgp_core.scenario.keys import Key, Scope, keys_of
from lexgp_core.scenario.methods import METHODS, MethodKey
from lexgp_core.scenario.processes import MAX_PROCESSES, Process
from lexgp_core.scenario.reading import Data, Join, OtherYear, Reading
from lexgp_core.scenario.roles import KINDS, ROLES, Role
from lexgp_core.scenario.scenario import MAX_VARIABLES, MAX_YEARS, Scenario
from lexgp_core.scenario.units import Unit, UnitVariable
from lexgp_core.scenario.variables import Variable

__all__ = [
    "FINISHES",
    "KINDS",
    "MAX_PROCESSES",
    "MAX_VARIABLES",
    "MAX_YEARS",
    "METHODS",
    "ROLES",
    "Data",
    "FinishKey",
    "Join",
    "Key",
    "MethodKey",
    "OtherYear",
    "Process",
    "Reading",
    "Role",
    "Scenario",
    "Scope",
    "Unit",
    "UnitVariable",
    "Variable",
    "keys_of",
]
