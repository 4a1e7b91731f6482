"""The scenario as a whole: its own keys, its file, and changed copies of it.

Only the form is checked here. Settings that a planner passes through on the way to a plan, such
as every weight at zero, are refused when they are solved, so that the controls can keep them.
"""

import tomllib
from collections.abc import Mapping
from os import PathLike
from typing import Annotated, Any, Literal, Self

import tomli_w
from pydantic import Field

from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.files import read_file
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, shortened, suggestion
from lexgp_core.scenario import characters
from lexgp_core.scenario.extent import check_extent
from lexgp_core.scenario.finishes import FINISHES, FinishKey
from lexgp_core.scenario.keys import Key, Scope, Section, settings_within
from lexgp_core.scenario.mistakes import validated
from lexgp_core.scenario.processes import Process
from lexgp_core.scenario.reading import Data
from lexgp_core.scenario.roles import ROLES, Role
from lexgp_core.scenario.units import Unit
from lexgp_core.scenario.variables import Goal, Variable

FORMAT = 1
MAX_VARIABLES = 30
MAX_YEARS = 50

MINIMAX = Field(ge=0, lt=1)


class Scenario(Section):
    """Roles, weights, goals and limits. docs/formats.md describes every key.

    It is frozen. Make one with `load`, `from_toml` or `from_dict`, and a changed copy with `edit`.

    Parameters:
        The keys of a scenario file, as `to_dict` and `to_toml` give them back.

    Errors:
        From those four, a DataError that names every mistake.

    Example:
        >>> Scenario.load("data/base.toml").edit(years=3).years
        3
    """

    format: Annotated[Literal[1], Key("", Scope.EFFICIENCY)] = 1
    name: Annotated[str, Key(N_("Name"), Scope.GOALS)] = ""
    returns_to_scale: Annotated[
        Literal["variable", "constant"],
        Key(
            N_("Returns to scale"),
            Scope.LIMITS,
            "choice",
            N_("Constant returns assume that any peer could be scaled up or down at will."),
            {
                "variable": N_("Variable: compare with the same size"),
                "constant": N_("Constant: compare with any size"),
            },
            always_listed=True,
        ),
    ] = "variable"
    finish: Annotated[
        FinishKey,
        Key(
            N_("How should the change be shared?"),
            Scope.GOALS,
            "choice",
            N_(
                "Each rule meets your goals for the totals if they can be met, and asks nothing "
                "that no mix of today's {unit.many} achieves. The Methods page compares them."
            ),
            {key: finish.label for key, finish in FINISHES.items()},
            always_listed=True,
        ),
    ] = "efficient"
    share_by: Annotated[
        Literal["size", "own"],
        Key(
            N_("Each one's share of a change"),
            Scope.GOALS,
            "choice",
            N_(
                "By its own figure, every {unit.one} starts from the same percentage. By overall "
                "size, as in the paper, one that has little of something is asked a larger "
                "percentage of it."
            ),
            {"own": N_("The same percentage for all"), "size": N_("By overall size")},
        ),
    ] = "size"
    by_slack: Annotated[
        float,
        Field(ge=0, le=1),
        Key(
            N_("Ask more of those with more slack"),
            Scope.GOALS,
            "amount",
            N_(
                "The part of each saving or gain that is shared by slack. At 0 slack plays no "
                "part. At 1 nothing is asked of {unit.many} that are already efficient."
            ),
        ),
    ] = 0.0
    minimax_totals: Annotated[
        float,
        MINIMAX,
        Key(
            N_("Spread a shortfall over the system goals"),
            Scope.GOALS,
            "amount",
            N_(
                "When the system goals cannot all be met: at 0 the misses add up to the least, "
                "even if one goal takes them all. Nearer 1, the largest miss counts for more."
            ),
        ),
    ] = 0.0
    minimax_units: Annotated[
        float,
        MINIMAX,
        Key(
            N_("Count the largest miss of own goals more"),
            Scope.GOALS,
            "amount",
            N_(
                "At 0 the average miss of own goals is the least. Nearer 1, the {unit.one} that "
                "misses its own by most counts for more. That is seldom the one with the deepest "
                "cut, which only a limit or even sharing protects."
            ),
            acts_under=lambda finish: finish.holds_p2,
        ),
    ] = 0.0
    p3_as_printed: Annotated[
        bool,
        Key(
            N_("Third level (P3) as printed"),
            Scope.GOALS,
            "flag",
            N_(
                "The paper's formula for the remaining slack leaves the weights off the inputs, "
                "though its text calls it a weighted sum. This follows the formula."
            ),
            acts_under=lambda finish: finish.takes_every_saving,
        ),
    ] = False
    caution: Annotated[
        float,
        Field(ge=0, le=1),
        Key(
            N_("Caution"),
            Scope.EFFICIENCY,
            "amount",
            N_(
                "How much of each margin of error to allow for. At 1, every target is attainable "
                "even if all of its peers' figures are at their worst. At 0 the margins are unused."
            ),
        ),
    ] = 1.0
    years: Annotated[
        int | None,
        Field(ge=1, le=MAX_YEARS),
        Key(
            N_("Years to reach the targets"),
            Scope.GOALS,
            "amount",
            N_("Every {unit.one} gets an attainable target for each year on the way."),
        ),
    ] = None
    data: Data = Data()
    variables: dict[str, Variable] = Field(default={})
    units: dict[str, Unit] = Field(default={})
    processes: dict[str, Process] = Field(default={})

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a scenario file."""
        return cls.from_toml(read_file(path))

    @classmethod
    def from_toml(cls, content: str | bytes) -> Self:
        """Read the text of a scenario file."""
        try:
            text = content if isinstance(content, str) else content.decode("utf-8-sig")
        except UnicodeDecodeError:
            raise DataError(_("The scenario is not UTF-8 text. Save it as UTF-8 TOML.")) from None
        check_extent(text)
        try:
            return cls.from_dict(tomllib.loads(text))
        except DataError as error:
            unseen = characters.in_refused_text(text, str(error))
            raise DataError("\n".join([str(error), *unseen])) from None
        except tomllib.TOMLDecodeError as error:
            if unseen := characters.in_syntax(text):
                raise DataError(one_message(unseen)) from None
            raise DataError(
                _(
                    "The scenario is not valid TOML: {fault}. Correct that line. Write text in "
                    "quotes, paths with /, numbers as -10.5, true in lower case, and each "
                    "section once.",
                    fault=shortened(str(error), 300),
                )
            ) from None

    @classmethod
    def from_dict(cls, settings: Mapping[str, Any]) -> Self:
        """Build a scenario from the keys of a scenario file."""
        stated = settings.get("format", FORMAT)
        if isinstance(stated, int) and stated > FORMAT:
            raise DataError(
                _(
                    "The scenario has format {stated}, and this LexGP reads format {known}. "
                    "Upgrade LexGP to open it.",
                    stated=stated,
                    known=FORMAT,
                )
            )
        return validated(cls, settings)

    def to_dict(self) -> dict[str, Any]:
        """The keys of the scenario file, without those left at their defaults."""
        return {"format": self.format, **self.model_dump(exclude_defaults=True)}

    def to_toml(self) -> str:
        """The text of a file that `load` reads back as an equal scenario."""
        return tomli_w.dumps(self.to_dict())

    @property
    def adjustable(self) -> list[str]:
        """The variables that have a weight and a goal."""
        return [name for name in self._free if self.role_of(name).has_goal]

    @property
    def adjustable_inputs(self) -> list[str]:
        return [name for name in self.adjustable if self.role_of(name).is_input]

    @property
    def links(self) -> list[str]:
        """The links that a plan may change."""
        return [name for name in self._free if not self.role_of(name).has_goal]

    @property
    def in_model_order(self) -> list[str]:
        return [*self.adjustable, *self.links, *self.fixed]

    @property
    def has_links(self) -> bool:
        """Fixed ones too."""
        return not all(self.role_of(name).has_goal for name in self.variables)

    @property
    def _free(self) -> list[str]:
        return [name for name, variable in self.variables.items() if not variable.fixed]

    @property
    def whole(self) -> list[str]:
        """The adjustable variables whose targets are whole numbers."""
        return [name for name in self.adjustable if self.variables[name].whole]

    @property
    def uncertain(self) -> list[str]:
        return [name for name, variable in self.variables.items() if variable.is_uncertain]

    @property
    def fixed(self) -> list[str]:
        return [name for name, variable in self.variables.items() if variable.fixed]

    @property
    def variable_returns(self) -> bool:
        return self.returns_to_scale == "variable"

    def role_of(self, variable: str) -> Role:
        return ROLES[self.variables[variable].role]

    def under_rule(self, finish: FinishKey) -> Self:
        """With that finish, and the sharing that goes with it."""
        return self.edit(finish=finish, **FINISHES[finish].sharing)

    def with_moves_limited(self, limit: float, *, cuts: bool) -> Self:
        """With no input's largest cut, or no output's largest rise, above that many per cent."""
        scenario, key = self, "max_cut_pct" if cuts else "max_rise_pct"
        for name in self.adjustable:
            now = getattr(self.variables[name], key)
            role = self.role_of(name)
            if (role.is_input if cuts else role.is_desirable) and (now is None or now > limit):
                scenario = scenario.edit("variables", name, **{key: limit})
        return scenario

    def within(self, scope: Scope) -> Self:
        """With every key beyond that scope at its default."""
        return self.from_dict(settings_within(self, scope))

    def following(self, before: Self, after: Self) -> Self:
        """With the changes that another scenario has gone through, and its own settings besides."""
        return self.from_dict(_merged(self.to_dict(), before.to_dict(), after.to_dict()))

    def edit(self, *section: str, **changes: Any) -> Self:
        """A copy with keys of one section changed. None puts a key back to its default.

        >>> scenario.edit("variables", "Public funding", change_pct=-5, max_cut_pct=None)
        """
        is_set = changes.get("role") is None and any(v is not None for v in changes.values())
        match section:
            case ("variables", name) if is_set and not find(name, self.variables):
                unknown = _('The scenario has no variable "{name}".', name=name)
                raise DataError(f"{unknown} {suggestion(name, self.variables)}")
        settings = self.to_dict()
        _change(settings, section, changes)
        return self.from_dict(settings)


def _merged(own: dict[str, Any], before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    merged = dict(own)
    for key in before | after:
        old, new = before.get(key), after.get(key)
        if old == new:
            continue
        if not isinstance(old or new, dict):
            merged[key] = new
        elif key in own or old is None:  # a section that was dropped stays so
            merged[key] = _merged(own.get(key, {}), old or {}, new or {}) or None
    return {key: value for key, value in merged.items() if value is not None}


def _change(settings: dict[str, Any], section: tuple[str, ...], changes: dict[str, Any]) -> None:
    if section:
        key = find(section[0], settings) or section[0]
        _change(settings.setdefault(key, {}), section[1:], changes)
        if not settings[key]:
            del settings[key]
        return
    if changes.keys() & Goal.model_fields:  # one form of a goal replaces the other
        changes = dict.fromkeys(Goal.model_fields) | changes
    for key, value in changes.items():
        if value is None:
            settings.pop(key, None)
        else:
            settings[key] = value
