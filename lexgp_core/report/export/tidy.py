"""CSV that a spreadsheet or another program reads safely."""

import pandas as pd

from lexgp_core.report.exhibits import Exhibit

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(rows: pd.DataFrame, *, decimal_comma: bool = False) -> bytes:
    """With `decimal_comma`, as a Spanish Excel reads it: semicolons and a byte-order mark."""
    text = (
        rows.map(_as_text)
        .rename(columns=_as_text)
        .to_csv(
            index=False,
            sep=";" if decimal_comma else ",",
            decimal="," if decimal_comma else ".",
            float_format="%.15g",
            lineterminator="\r\n",
        )
    )
    return text.encode("utf-8-sig" if decimal_comma else "utf-8")


def _as_text(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell


def exhibit_rows(exhibit: Exhibit) -> pd.DataFrame:
    """A table from a page, under its own headings."""
    return pd.DataFrame(list(exhibit.rows()), columns=[c.heading for c in exhibit.columns])
