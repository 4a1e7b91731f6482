"""What is valid in a table, and yet misleads in DEA."""

import re

import numpy as np

from lexgp_core.language import _
from lexgp_core.observations import Observations
from lexgp_core.scenario import Scenario
from lexgp_core.table import Table
from lexgp_core.text import amount, find, listing, words

_RATE = re.compile(
    r"\b(?:rates?|ratios?|percent\w*|pct|per|share|average|avg|mean|index|tasas?|porcentajes?|"
    r"media|medio|promedio|índice|proporción|por (?:alumno|estudiante|habitante|cada))\b"
)


def looks_like_rate(table: Table, column: str) -> bool:
    """By its heading, its per cent signs, or fractions that never pass one."""
    values = table.numbers[column].dropna()
    fractions = values.between(0, 1).all() and (values % 1 > 0).any()
    signs = "%" in column or table.text[column].str.endswith("%").any()
    return bool(signs or fractions or _RATE.search(" ".join(words(column))))


def cautions(table: Table, scenario: Scenario, observations: Observations) -> list[str]:
    values, noun, found = observations.values, observations.noun, []
    inputs = sum(variable.role == "input" for variable in scenario.variables.values())
    # The rule of thumb in Cooper, Seiford & Tone (2007).
    if len(values) < (enough := max(3 * values.shape[1], inputs * (values.shape[1] - inputs))):
        found.append(
            _(
                "With {units} and {count} variables, many will look efficient only because none "
                "is comparable. About {enough} are needed: consider using fewer variables.",
                units=noun.count(len(values)),
                unit=noun,
                count=values.shape[1],
                enough=enough,
            )
        )
    for name in scenario.variables:
        if looks_like_rate(table, find(name, table.text.columns) or name):
            found.append(
                _(
                    '"{column}" looks like a rate or a percentage. A plan adds figures up, and '
                    "rates cannot be summed: use the count behind it, or leave it unused.",
                    column=name,
                )
            )
        column = values[name]
        usual = float(np.median(column[column > 0]))
        # Half of it, so that a small unit typed in euros among thousands is caught too.
        if outliers := column.index[column >= 500 * usual].tolist():
            found.append(
                _(
                    '"{column}" at {names} is about a thousand times its usual {usual}, or more. '
                    "Check the unit of measure: one such figure moves everyone's target.",
                    column=name,
                    names=listing(outliers),
                    usual=amount(usual),
                )
            )
    giants = values.index[(values >= 0.45 * values.sum()).all(axis=1)]
    if len(giants) and len(values) > 5:
        found.append(
            _(
                "{name} is about as large as all the others together. If it is a total, "
                "leave it out.",
                name=giants[0],
            )
        )
    return found
