"""What the planner asks for: frozen, validated, and stored as TOML.

Only the form is checked here. Settings that a planner passes through on the way to a plan, such
as every weight at zero, are refused when they are solved, so that the controls can keep them.
"""

import tomllib
from collections.abc import Mapping
from os import PathLike
from typing import Annotated, Any, Literal, Self, get_args

import tomli_w
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from lexgp_core.base.errors import DataError, one_message
from lexgp_core.base.files import read_file
from lexgp_core.base.language import N_, _
from lexgp_core.base.text import find, suggestion

FORMAT = 1
MAX_VARIABLES = 30

NonNegative = Annotated[float, Field(ge=0)]
CutPercent = Annotated[float, Field(ge=0, le=100)]
Minimax = Annotated[float, Field(ge=0, lt=1)]


class _Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)


class _Goal(_Section):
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


class Variable(_Goal):
    """One column's role, weight, system goal and limits."""

    role: Literal["input", "output"]
    fixed: bool = False
    measure: str | None = None
    weight: NonNegative = 1.0
    max_cut_pct: CutPercent | None = None
    max_rise_pct: NonNegative | None = None
    group_max_cut_pct: CutPercent | None = None
    group_max_rise_pct: NonNegative | None = None

    @property
    def kind(self) -> str:
        """input, output, fixed input or fixed output."""
        return f"fixed {self.role}" if self.fixed else self.role

    @model_validator(mode="after")
    def _fixed_has_no_goal(self) -> Self:
        settings = self.model_dump(exclude_defaults=True, exclude={"role", "fixed", "measure"})
        if self.fixed and (idle := [key for key, value in settings.items() if value]):
            raise ValueError(
                _("is fixed, so it takes no {key}. Remove one of the two keys", key=idle[0])
            )
        return self


class UnitVariable(_Goal):
    """One unit's own goal and bounds for one variable."""

    min: NonNegative | None = None
    max: NonNegative | None = None


class Unit(_Section):
    """What has been negotiated with one unit."""

    hold: bool = False
    importance: NonNegative = 1.0
    variables: dict[str, UnitVariable] = {}


class Reading(_Section):
    """The answers to what a file leaves open."""

    sheet: str | None = None
    header_row: Annotated[int, Field(ge=1)] | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    year: Annotated[str, BeforeValidator(str)] | None = None

    @classmethod
    def of(cls, **choices: object) -> "Reading":
        return Scenario.from_dict({"data": choices}).data.reading


class Data(Reading):
    """Where the table is, how to read it, and which of its rows and columns to use."""

    file: str | None = None
    unit_column: str | None = None
    group_column: str | None = None
    leave_out: list[str] = []

    @property
    def reading(self) -> Reading:
        return Reading(**self.model_dump(include=set(Reading.model_fields)))


class Scenario(_Section):
    """Roles, weights, goals and limits. docs/formats.md describes every key."""

    format: Literal[1] = 1
    name: str = ""
    returns_to_scale: Literal["variable", "constant"] = "variable"
    finish: Literal["efficient", "closest"] = "efficient"
    minimax_totals: Minimax = 0.0
    minimax_units: Minimax = 0.0
    p3_as_printed: bool = False
    data: Data = Data()
    variables: dict[str, Variable] = {}
    units: dict[str, Unit] = {}

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a scenario file."""
        return cls.from_toml(read_file(path))

    @classmethod
    def from_toml(cls, content: str | bytes) -> Self:
        """Read the text of a scenario file."""
        try:
            text = content if isinstance(content, str) else content.decode("utf-8-sig")
            return cls.from_dict(tomllib.loads(text))
        except UnicodeDecodeError:
            raise DataError(_("The scenario is not UTF-8 text. Save it as UTF-8 TOML.")) from None
        except tomllib.TOMLDecodeError as error:
            raise DataError(
                _(
                    "The scenario is not valid TOML: {fault}. Correct that line. Write text in "
                    "quotes, paths with /, numbers as -10.5, true in lower case, and each "
                    "section once.",
                    fault=error,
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
        try:
            return cls.model_validate(dict(settings))
        except ValidationError as error:
            raise DataError(one_message([_describe(each) for each in error.errors()])) from None

    def to_dict(self) -> dict[str, Any]:
        """The keys of the scenario file, without those left at their defaults."""
        return {"format": self.format, **self.model_dump(exclude_defaults=True)}

    def to_toml(self) -> str:
        """The text of a file that `load` reads back as an equal scenario."""
        return tomli_w.dumps(self.to_dict())

    @property
    def adjustable(self) -> list[str]:
        """The variables that a plan may change."""
        return [name for name, variable in self.variables.items() if not variable.fixed]

    def edit(self, *section: str, **changes: Any) -> Self:
        """A copy with keys of one section changed. None puts a key back to its default.

        >>> scenario.edit("variables", "Public funding", change_pct=-5, max_cut_pct=None)
        """
        settings = self.to_dict()
        _change(settings, section, changes)
        return self.from_dict(settings)


def _change(settings: dict[str, Any], section: tuple[str, ...], changes: dict[str, Any]) -> None:
    if section:
        key = find(section[0], settings) or section[0]
        _change(settings.setdefault(key, {}), section[1:], changes)
        if not settings[key]:
            del settings[key]
        return
    if changes.keys() & _Goal.model_fields:  # one form of a goal replaces the other
        changes = dict.fromkeys(_Goal.model_fields) | changes
    for key, value in changes.items():
        if value is None:
            settings.pop(key, None)
        else:
            settings[key] = value


_SECTION = N_("a section of its own")
_DEMANDS = {
    "greater_than_equal": N_("at least {ge:g}"),
    "less_than_equal": N_("at most {le:g}"),
    "less_than": N_("less than {lt:g}"),
    "literal_error": N_("one of {expected}"),
    "float_type": N_("a number, without quotes"),
    "finite_number": N_("a number, without quotes"),
    "int_type": N_("a whole number, without quotes"),
    "bool_type": N_("true or false, without quotes"),
    "string_type": N_("text in quotes"),
    "list_type": N_("a list in square brackets"),
}


def _describe(error: ErrorDetails) -> str:
    path = [part for part in error["loc"] if isinstance(part, str)]
    context = error.get("ctx", {})
    if error["type"] == "value_error":
        return f"{_place(path)} {context['error']}."
    *section, key = path
    place = _place(section)
    if error["type"] == "extra_forbidden":
        unknown = _('{place} has an unknown key, "{key}".', place=place, key=key)
        return f"{unknown} {suggestion(key, _keys(section))}"
    if error["type"] == "missing":
        return _('{place} has no role. Add role = "input" or role = "output".', place=place)
    if "expected" in context:
        context["expected"] = context["expected"].replace(" or ", ", ").replace("'", '"')
    return _(
        "{place} has {key} = {value!r}. Change it to {demand}.",
        place=place,
        key=key,
        value=error["input"],
        demand=_(_DEMANDS.get(error["type"], _SECTION), **context),
    )


def _place(section: list[str]) -> str:
    header = ".".join(f'"{part}"' if depth % 2 else part for depth, part in enumerate(section))
    return _("The scenario's [{header}]", header=header) if section else _("The scenario")


def _keys(section: list[str]) -> list[str]:
    """The keys that a section may have. Its path alternates between a key and a user's name."""
    model: Any = Scenario
    for key in section[::2]:
        annotation = model.model_fields[key].annotation
        model = (get_args(annotation) or [annotation])[-1]
    return list(model.model_fields)
