"""The [processes] sections: which variables belong to teaching, say, and which to research."""

from typing import Annotated

from lexgp_core.base.language import N_
from lexgp_core.scenario.keys import Key, Scope, Section

MAX_PROCESSES = 8


class Process(Section):
    inputs: Annotated[list[str], Key(N_("Uses"), Scope.EFFICIENCY, "text")] = []  # noqa: RUF012
    outputs: Annotated[list[str], Key(N_("Makes"), Scope.EFFICIENCY, "text")] = []  # noqa: RUF012
