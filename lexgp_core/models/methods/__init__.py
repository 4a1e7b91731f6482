"""A file a method: each is a list of levels over the shared technology."""

from collections.abc import Callable

from lexgp_core.models.goals import Goals
from lexgp_core.models.methods.additive import additive
from lexgp_core.models.methods.arocena import arocena
from lexgp_core.models.methods.centralised import centralised
from lexgp_core.models.methods.flat import flat
from lexgp_core.models.methods.lexgp import lexgp
from lexgp_core.models.methods.wang import wang
from lexgp_core.models.technology import Allocation
from lexgp_core.scenario import MethodKey

METHOD_MODELS: dict[MethodKey, Callable[[Goals], Allocation]] = {
    "lexgp": lexgp,
    "flat": flat,
    "additive": additive,
    "centralised": centralised,
    "wang": wang,
    "arocena": arocena,
}
