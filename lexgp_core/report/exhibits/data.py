"""The tables that describe what went in."""

import math

from lexgp_core.base.language import _
from lexgp_core.models.goals import weight_shares
from lexgp_core.report.exhibits.exhibit import AMOUNT, SHARE, Column, Exhibit
from lexgp_core.report.exhibits.plan import variable_column
from lexgp_core.report.explain.settings import settings
from lexgp_core.scenario import KINDS, Scenario
from lexgp_core.tables.observations import Observations


def statistics(observations: Observations, scenario: Scenario) -> Exhibit:
    """The paper's Table 1."""
    values = observations.values
    return Exhibit(
        _("Summary statistics"),
        [
            variable_column(scenario.variables, scenario),
            _roles(scenario),
            Column(_("Minimum"), values.min(), AMOUNT),
            Column(_("Maximum"), values.max(), AMOUNT),
            Column(_("Mean"), values.mean(), AMOUNT),
            Column(_("Sum"), values.sum(), AMOUNT),
        ],
    )


def variables(scenario: Scenario) -> Exhibit:
    shares = weight_shares(scenario)
    return Exhibit(
        _("Variables"),
        [
            variable_column(scenario.variables, scenario),
            _roles(scenario),
            Column(
                _("Weight"),
                [100 * shares.get(name, math.nan) for name in scenario.variables],
                SHARE,
            ),
        ],
    )


def settings_in_words(scenario: Scenario, *, limits_only: bool = False) -> Exhibit:
    """`limits_only` leaves out the roles, weights and system goals."""
    rows = [
        (setting.name, setting.value)
        for setting in settings(scenario)
        if not (limits_only and setting.path[0] == "variables")
        or setting.limits_a_variable
        or setting.qualifies_figures
    ]
    names, values = zip(*rows, strict=True)
    return Exhibit(_("Settings"), [Column(_("Setting"), names), Column(_("Value"), values)])


def _roles(scenario: Scenario) -> Column:
    return Column(_("Role"), [_(KINDS[variable.kind]) for variable in scenario.variables.values()])
