"""The technology, and one file a method: each is a list of levels over that technology."""

from collections.abc import Callable
from typing import Literal

from lexgp_core.base.language import N_
from lexgp_core.models.goals import Goals
from lexgp_core.models.methods.additive import additive
from lexgp_core.models.methods.arocena import arocena
from lexgp_core.models.methods.centralised import centralised
from lexgp_core.models.methods.lexgp import lexgp
from lexgp_core.models.methods.wang import wang
from lexgp_core.models.technology import Allocation

Method = Literal["lexgp", "additive", "centralised", "wang", "arocena"]

METHODS: dict[Method, Callable[[Goals], Allocation]] = {
    "lexgp": lexgp,
    "additive": additive,
    "centralised": centralised,
    "wang": wang,
    "arocena": arocena,
}

METHOD_NAMES: dict[Method, str] = {
    "lexgp": N_("LexGP"),
    "additive": N_("Non-centralised"),
    "centralised": N_("Centralised"),
    "wang": N_("Wang-style"),
    "arocena": N_("Arocena-style"),
}
