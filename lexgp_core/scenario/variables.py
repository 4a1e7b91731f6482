"""The [variables] sections: each column's role, weight, system goal and limits."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lexgp_core.base.language import N_, _
from lexgp_core.scenario.keys import Key, Scope, Section
from lexgp_core.scenario.roles import KINDS, RoleKey

NON_NEGATIVE, CUT = Field(ge=0), Field(ge=0, le=100)
OF_THE_FIGURES = {"role", "fixed", "measure", "whole", "margin_pct", "low", "high"}
"""The keys that describe a column, and so may stand on a fixed variable."""
NOT_ON_A_LINK = {"weight", "change", "change_pct", "whole"}


class Goal(Section):
    change_pct: float | None = None
    change: float | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.change_pct is not None and self.change is not None:
            raise ValueError(_("has both change and change_pct. Keep one of them"))
        return self

    def change_from(self, today: float) -> float | None:
        """The wanted change in the variable's own units, if there is one."""
        return self.change if self.change_pct is None else today * self.change_pct / 100

    def percent_of(self, today: float) -> float | None:
        """The same in per cent, which a rise from zero does not have."""
        return 100 * self.change / today if self.change is not None and today else self.change_pct


class Variable(Goal):
    change_pct: Annotated[float | None, Key(N_("Goal"), Scope.GOALS, "percent")] = None
    change: Annotated[float | None, Key(N_("Goal"), Scope.GOALS, "amount")] = None
    role: Annotated[RoleKey, Key(N_("Role"), Scope.EFFICIENCY, "choice", choices=KINDS)]
    fixed: Annotated[bool, Key(N_("Role"), Scope.EFFICIENCY)] = False
    measure: Annotated[str | None, Key(N_("Units of measure"), Scope.EFFICIENCY)] = None
    weight: Annotated[float, NON_NEGATIVE, Key(N_("Weight"), Scope.EFFICIENCY, "amount")] = 1.0
    max_cut_pct: Annotated[float | None, CUT, Key(N_("Largest cut"), Scope.LIMITS, "percent")] = (
        None
    )
    max_rise_pct: Annotated[
        float | None, NON_NEGATIVE, Key(N_("Largest rise"), Scope.LIMITS, "percent")
    ] = None
    group_max_cut_pct: Annotated[
        float | None, CUT, Key(N_("Largest cut for a group"), Scope.LIMITS, "percent")
    ] = None
    group_max_rise_pct: Annotated[
        float | None, NON_NEGATIVE, Key(N_("Largest rise for a group"), Scope.LIMITS, "percent")
    ] = None
    per: Annotated[str | None, Key(N_("Per head of"), Scope.LIMITS, "text")] = None
    min_per: Annotated[
        float | None, NON_NEGATIVE, Key(N_("Floor per head"), Scope.LIMITS, "amount")
    ] = None
    max_per: Annotated[
        float | None, NON_NEGATIVE, Key(N_("Ceiling per head"), Scope.LIMITS, "amount")
    ] = None
    whole: Annotated[
        bool,
        Key(
            N_("Whole numbers"),
            Scope.EFFICIENCY,
            "flag",
            N_("Every target is a whole number, as posts and projects must be."),
        ),
    ] = False
    margin_pct: Annotated[
        float | None,
        CUT,
        Key(
            N_("Margin of error"),
            Scope.EFFICIENCY,
            "percent",
            N_("Each figure could be off by this much, either way."),
        ),
    ] = None
    low: Annotated[str | None, Key(N_("Column of lowest figures"), Scope.EFFICIENCY, "text")] = None
    high: Annotated[str | None, Key(N_("Column of highest figures"), Scope.EFFICIENCY, "text")] = (
        None
    )

    @property
    def is_uncertain(self) -> bool:
        return bool(self.margin_pct or self.low or self.high)

    @property
    def kind(self) -> str:
        """Its role, after "fixed" if it is."""
        return f"fixed {self.role}" if self.fixed else self.role

    @model_validator(mode="after")
    def _per_head_of_something(self) -> Self:
        if self.per is None and (self.min_per is not None or self.max_per is not None):
            raise ValueError(_('has a limit per head, and no per. Add, say, per = "Students"'))
        return self

    @model_validator(mode="after")
    def _fixed_has_no_goal(self) -> Self:
        settings = self.model_dump(exclude_defaults=True, exclude=OF_THE_FIGURES)
        if self.fixed and (idle := [key for key, value in settings.items() if value]):
            raise ValueError(
                _("is fixed, so it takes no {key}. Remove one of the two keys", key=idle[0])
            )
        return self

    @model_validator(mode="after")
    def _link_has_no_goal(self) -> Self:
        settings = self.model_dump(exclude_defaults=True, include=NOT_ON_A_LINK)
        if self.role == "link" and (idle := [key for key, value in settings.items() if value]):
            message = _(
                'has role = "link" and {key}. A link has no weight or goal, and cannot be rounded '
                "either way. Remove one of the two keys",
                key=idle[0],
            )
            raise ValueError(message)
        return self

    @model_validator(mode="after")
    def _one_form_of_margin(self) -> Self:
        if self.margin_pct and (self.low or self.high):
            key = "low" if self.low else "high"
            raise ValueError(_("has both margin_pct and {key}. Keep one of them", key=key))
        return self
