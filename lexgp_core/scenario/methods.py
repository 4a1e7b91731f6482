"""The ways to set targets. models/methods/ has the mathematics of each."""

from dataclasses import dataclass
from typing import Literal

from lexgp_core.base.language import N_
from lexgp_core.scenario.keys import Scope

MethodKey = Literal["lexgp", "flat", "additive", "centralised", "wang", "arocena"]


@dataclass(frozen=True)
class Method:
    label: str
    sees: Scope
    """How much of the scenario it is given."""
    keeps_limits: bool
    colour: str
    """After Okabe and Ito, in mid tones that stand out on white and on the dark theme alike."""
    pattern: str = ""
    """Of its bars, so that colour is not the only difference."""
    symbol: str = "circle"
    plans_links: bool = False


METHODS: dict[MethodKey, Method] = {
    "lexgp": Method(
        N_("LexGP"), Scope.GOALS, keeps_limits=True, colour="#2273B8", plans_links=True
    ),
    "flat": Method(
        N_("Flat cut"),
        Scope.GOALS,
        keeps_limits=False,
        colour="#8C6D4F",
        pattern="|",
        symbol="triangle-down",
    ),
    "additive": Method(
        N_("Non-centralised"), Scope.EFFICIENCY, keeps_limits=False, colour="#8B95A1", pattern="/"
    ),
    "centralised": Method(
        N_("Centralised"), Scope.LIMITS, keeps_limits=True, colour="#E69F00", pattern="\\"
    ),
    "wang": Method(
        N_("Wang-style"),
        Scope.GOALS,
        keeps_limits=True,
        colour="#009E73",
        pattern="x",
        symbol="square",
    ),
    "arocena": Method(
        N_("Arocena-style"),
        Scope.GOALS,
        keeps_limits=True,
        colour="#CC79A7",
        pattern="-",
        symbol="diamond",
    ),
}
