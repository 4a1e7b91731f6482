"""The parts that a column can play."""

from dataclasses import dataclass
from typing import Literal

from lexgp_core.base.language import N_

RoleKey = Literal["input", "output", "undesirable", "link"]


@dataclass(frozen=True)
class Role:
    label: str
    fixed_label: str
    sign: int
    """s: +1 or −1, so that a smaller s·z is better."""
    is_input: bool
    """Whether it is a resource, which a plan hands out or cuts. The others are results."""
    better: str
    goal_symbol: str
    weight_symbol: str
    has_goal: bool = True

    @property
    def is_desirable(self) -> bool:
        return self.sign < 0


ROLES: dict[RoleKey, Role] = {
    "input": Role(
        label=N_("Input"),
        fixed_label=N_("Fixed input"),
        sign=1,
        is_input=True,
        better=N_("less is better"),
        goal_symbol=N_("input, Δx"),
        weight_symbol=N_("input, v"),
    ),
    "output": Role(
        label=N_("Output"),
        fixed_label=N_("Fixed output"),
        sign=-1,
        is_input=False,
        better=N_("more is better"),
        goal_symbol=N_("output, Δy"),
        weight_symbol=N_("output, w"),
    ),
    "undesirable": Role(
        label=N_("Unwanted result"),
        fixed_label=N_("Fixed unwanted result"),
        sign=1,
        is_input=False,
        better=N_("less is better"),
        goal_symbol=N_("unwanted result, Δy"),
        weight_symbol=N_("unwanted result, w"),
    ),
    # Outside the processes that it joins, a link counts as a fixed input.
    "link": Role(
        label=N_("Link between processes"),
        fixed_label=N_("Fixed link between processes"),
        sign=1,
        is_input=True,
        better="",
        goal_symbol="",
        weight_symbol="",
        has_goal=False,
    ),
}

KINDS: dict[str, str] = {
    **{str(key): role.label for key, role in ROLES.items()},
    **{f"fixed {key}": role.fixed_label for key, role in ROLES.items()},
}
"""The label of each role, adjustable or fixed, by `Variable.kind`."""
