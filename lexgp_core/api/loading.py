"""A scenario with its table."""

from os import PathLike
from pathlib import Path
from typing import Any

from lexgp_core.planning.loading import load_study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.table import Table


def load(
    path: str | PathLike[str] | None = None,
    data: str | PathLike[str] | None = None,
    **reading: Any,
) -> tuple[Table, Scenario]:
    """Read a scenario and its table, with the choices, joins and years of its [data] section.

    Parameters:
        path: a scenario file, or a workbook that LexGP wrote. Without one, the sample.
        data: a table's file, in place of the scenario's own.
        reading: keywords of `read_table`, in place of the scenario's own.

    Errors:
        ChoiceNeeded if the first file leaves a question open. DataError for any other fault.

    Example:
        >>> table, scenario = load("data/base.toml")
        >>> len(table.units)
        47
    """
    scenario_file, data_file = (None if name is None else Path(name) for name in (path, data))
    study = load_study(scenario_file, data_file, Reading.of(**reading))
    return study.table, study.scenario
