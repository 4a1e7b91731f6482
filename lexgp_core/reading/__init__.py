"""A file → a Table."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

import pandas as pd

from lexgp_core.errors import DataError
from lexgp_core.table import Table, from_frame


def read_table(source: str | PathLike[str]) -> Table:
    """Read a clean CSV file: one header row, and the units' names in the first column."""
    try:
        cells = pd.read_csv(source, dtype=str, keep_default_na=False)
    except (OSError, ValueError) as error:
        raise DataError(f'Cannot read "{source}": {error}. Check the path and the file.') from None
    return replace(from_frame(cells), name=Path(source).name)
