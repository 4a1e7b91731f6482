"""The [units] sections: what has been negotiated with single units."""

from typing import Annotated

from pydantic import Field

from lexgp_core.base.language import N_
from lexgp_core.scenario.keys import Key, Scope, Section
from lexgp_core.scenario.variables import NON_NEGATIVE, Goal


class UnitVariable(Goal):
    """One unit's own goal and bounds for one variable."""

    change_pct: Annotated[float | None, Key(N_("Own goal"), Scope.GOALS, "percent")] = None
    change: Annotated[float | None, Key(N_("Own goal"), Scope.GOALS, "amount")] = None
    min: Annotated[float | None, NON_NEGATIVE, Key(N_("Own minimum"), Scope.LIMITS, "amount")] = (
        None
    )
    max: Annotated[float | None, NON_NEGATIVE, Key(N_("Own maximum"), Scope.LIMITS, "amount")] = (
        None
    )


class Unit(Section):
    hold: Annotated[
        bool,
        Key(
            N_("Held as today"),
            Scope.LIMITS,
            "flag",
            N_("Nothing changes there, and the others share the whole of each goal."),
        ),
    ] = False
    peer: Annotated[
        bool,
        Key(
            N_("May be a peer"),
            Scope.EFFICIENCY,
            "flag",
            N_("If not, it stays in the plan, and no other target or score rests on its figures."),
        ),
    ] = True
    importance: Annotated[
        float,
        NON_NEGATIVE,
        Key(
            N_("Importance"),
            Scope.GOALS,
            "amount",
            N_("At 2, a miss of its own goals counts double. Its share of a cut is the same."),
        ),
    ] = 1.0
    variables: dict[str, UnitVariable] = Field(default={})
