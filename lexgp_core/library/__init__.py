"""Saved scenarios, each with its table and the plan that it gave."""

from lexgp_core.library.comparison import Comparison
from lexgp_core.library.library import Library
from lexgp_core.library.records import Entry, SavedPlan
from lexgp_core.library.store import Store, StoreError

__all__ = ["Comparison", "Entry", "Library", "SavedPlan", "Store", "StoreError"]
