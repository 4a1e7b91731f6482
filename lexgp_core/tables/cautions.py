"""What is valid in a table, and yet misleads in DEA."""

import re
from collections.abc import Container, Hashable

import numpy as np
import pandas as pd

from lexgp_core.base.language import _, language
from lexgp_core.base.memo import kept_with_subject
from lexgp_core.base.text import amount, listing, suggestion, words
from lexgp_core.scenario import Scenario
from lexgp_core.tables.observations import Observations, roles_in

_RATE = re.compile(
    r"\b(?:rates?|ratios?|percent\w*|pct|per|share|average|avg|mean|index|tasas?|porcentajes?|"
    r"media|medio|promedio|índice|proporción|por (?:alumno|estudiante|habitante|cada))\b"
)


def looks_like_rate(column: "pd.Series[float]", in_per_cent: Container[str]) -> bool:
    """By its heading, its per cent signs, or fractions that never pass one."""
    name, values = str(column.name), column.dropna()
    fractions = values.between(0, 1).all() and (values % 1 > 0).any()
    signs = "%" in name or name in in_per_cent
    return bool(signs or fractions or _RATE.search(" ".join(words(name))))


def _roles_and_language(scenario: Scenario) -> Hashable:
    return roles_in(scenario), language()


@kept_with_subject(_roles_and_language)
def cautions(observations: Observations, scenario: Scenario) -> list[str]:
    values, noun = observations.values, observations.noun
    found = [observations.overlap.describe()] if observations.overlap else []
    found += [
        _(
            '"{name}" is to be left out, but is not in the table. {hint}',
            name=name,
            hint=suggestion(name, values.index),
        )
        for name in observations.not_found[:5]
    ]
    inputs = sum(scenario.role_of(name).is_input for name in scenario.variables)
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
        if looks_like_rate(values[name], observations.in_per_cent):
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
    huge = values.index[(values >= 0.45 * values.sum()).all(axis=1)]
    if len(huge) and len(values) > 5:
        found.append(
            _(
                "{name} is about as large as all the others together. If it is a total, "
                "leave it out.",
                name=huge[0],
            )
        )
    tiny = ((values > 0) & (1000 * values <= values.median())).all(axis=1)
    if tiny.any():
        found.append(
            _(
                "Every figure of {names} is a thousandth of the usual, or less. Leave out any "
                "row that is no {unit.one}, or is in other units of measure.",
                names=listing(values.index[tiny].tolist()),
                unit=noun,
            )
        )
    return found
