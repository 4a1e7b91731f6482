"""The [data] section: where the table is, and the answers to what its file leaves open."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from lexgp_core.base.language import N_, _
from lexgp_core.base.text import fold
from lexgp_core.scenario.keys import Key, Scope, Section
from lexgp_core.scenario.mistakes import validated

_AS_TEXT = BeforeValidator(lambda year: None if year is None else str(year))


class Reading(Section):
    """Each is also a keyword of `read_table`, a flag of the command line and a control."""

    sheet: Annotated[str | None, Key(N_("Sheet"), Scope.EFFICIENCY, help="The sheet's name.")] = (
        None
    )
    header_row: Annotated[
        int | None,
        Field(ge=0),
        Key(
            N_("Last row of headings"),
            Scope.EFFICIENCY,
            help="The last row of headings, or 0 if there are none.",
        ),
    ] = None
    encoding: Annotated[
        str | None, Key(N_("Encoding"), Scope.EFFICIENCY, help="Such as cp1252.")
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None,
        Key(
            N_("Decimal mark"),
            Scope.EFFICIENCY,
            help="The decimal mark.",
            choices={".": N_("A point: 1,234.5"), ",": N_("A comma: 1.234,5")},
        ),
    ] = None
    year: Annotated[
        str | None,
        _AS_TEXT,
        Key(N_("Year"), Scope.EFFICIENCY, help="Where units repeat by year."),
    ] = None
    units_in_columns: Annotated[
        bool | None,
        Key(
            N_("Each unit is"),
            Scope.EFFICIENCY,
            help="Whether each unit is a column, and each variable a row.",
            choices={False: N_("A row"), True: N_("A column")},
        ),
    ] = None
    spread_by: Annotated[
        str | None,
        Key(
            N_("The units are in"),
            Scope.EFFICIENCY,
            help="Where each unit has several rows: the column that names the units.",
        ),
    ] = None

    @classmethod
    def of(cls, **choices: object) -> "Reading":
        return validated(Reading, choices, "data")

    @property
    def reading(self) -> "Reading":
        """Without the keys that a section adds to these."""
        return Reading(**self.model_dump(include=set(Reading.model_fields)))


class Join(Reading):
    """A [[data.join]] entry: another file or sheet, whose columns are added unit by unit."""

    file: Annotated[str | None, Key(N_("Table"), Scope.EFFICIENCY)] = None
    """None for another sheet of the first file."""
    unit_column: Annotated[str | None, Key(N_("Names in this file"), Scope.EFFICIENCY)] = None
    match_column: Annotated[str | None, Key(N_("Names in your table"), Scope.EFFICIENCY)] = None
    names: Annotated[dict[str, str], Key(N_("Confirmed matches"), Scope.EFFICIENCY)] = Field(
        default={}
    )
    """Each name in this file with its name in the first, or with "" if it has none there."""
    same_year: Annotated[bool | None, Key(N_("Follows the year"), Scope.EFFICIENCY)] = None
    """Whether it changes year with the table. By default it does, unless its `year` is another."""

    @model_validator(mode="after")
    def _names_a_source(self) -> Self:
        if self.file is None and self.sheet is None:
            raise ValueError(_("names nothing to join. Give it a file, or a sheet of the first"))
        return self


class OtherYear(Reading):
    """A [[data.other_years]] entry: another file or sheet, with the figures of one year."""

    file: Annotated[str | None, Key(N_("Table"), Scope.EFFICIENCY)] = None
    """None for another sheet of the first file."""

    @model_validator(mode="after")
    def _names_a_year_and_a_source(self) -> Self:
        if not (self.year or "").strip() or (self.file is None and self.sheet is None):
            raise ValueError(_("needs a year, and a file or a sheet of the first"))
        return self


class Data(Reading):
    """Where the table is, how to read it, and which of its rows and columns to use."""

    file: Annotated[str | None, Key(N_("Table"), Scope.EFFICIENCY)] = None
    unit_column: Annotated[str | None, Key(N_("Column of names"), Scope.EFFICIENCY)] = None
    group_column: Annotated[str | None, Key(N_("Column of groups"), Scope.EFFICIENCY)] = None
    kind_column: Annotated[
        str | None,
        Key(
            N_("Column of kinds"),
            Scope.EFFICIENCY,
            "text",
            N_("Each is compared only with its own kind. Resources still move between kinds."),
        ),
    ] = None
    leave_out: Annotated[
        list[str],
        Key(
            N_("Left out"),
            Scope.EFFICIENCY,
            "text",
            N_("These get no target, count in no total, and serve as nobody's peer."),
        ),
    ] = Field(default=[])
    put_back: Annotated[
        list[str],
        Key(
            N_("Put back"),
            Scope.EFFICIENCY,
            "text",
            N_("Rows that were left out as totals or notes, and are units after all."),
        ),
    ] = Field(default=[])
    join: Annotated[list[Join], Key(N_("Joined files"), Scope.EFFICIENCY)] = Field(default=[])
    file_year: Annotated[
        str | None, _AS_TEXT, Key(N_("Year of the first file"), Scope.EFFICIENCY)
    ] = None
    """Where the file does not say. `year` is the one to plan from, in whichever file it is."""
    other_years: Annotated[list[OtherYear], Key(N_("Other years"), Scope.EFFICIENCY)] = Field(
        default=[]
    )

    def moved_to(self, year: str | None) -> dict[str, Any]:
        """The keys that change with the year. Each join goes on following it, or not."""
        now = self.year or self.file_year
        joins = [
            each.model_copy(update={"same_year": fold(each.year) == fold(now)})
            if now and now != year and each.year and each.same_year is None
            else each
            for each in self.join
        ]
        return {"year": year, "join": joins}
