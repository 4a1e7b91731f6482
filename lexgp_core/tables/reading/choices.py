"""The questions that a file can leave open."""

import json
from collections.abc import Sequence

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _


class ChoiceNeeded(DataError):
    """The file has several readings. `option` is the argument of read_table that picks one.

    Attributes:
        question: what the file leaves open.
        option: the keyword of `read_table` and `load` that settles it.
        choices: the values that it may take.

    Example:
        >>> try:
        ...     table = read_table(file := "data/universities_earlier_invented.csv")
        ... except ChoiceNeeded as asked:
        ...     table = read_table(file, **{asked.option: asked.choices[-1]})
    """

    def __init__(self, question: str, option: str, choices: Sequence[str | bool]) -> None:
        way_out = _(
            "Choose with {flag}, or with {option} = {example} in the scenario's [data] section.",
            flag="--" + option.replace("_", "-"),
            option=option,
            example=json.dumps(choices[-1], ensure_ascii=False),
        )
        super().__init__(f"{question} {way_out}")
        self.add_note(f"In Python, pass {option}={choices[-1]!r}.")  # only a traceback shows it
        self.question, self.option, self.choices = question, option, tuple(choices)


class NoYears(DataError):
    """A year was chosen, and the table has none."""


class NoTable(DataError):
    """A sheet holds prose, a picture or nothing."""
