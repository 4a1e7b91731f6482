"""How a file was read. Nothing here imports a solver, so that `lexgp inspect` is quick."""

from typing import Any

from lexgp_core.base.language import _, plural, speaking
from lexgp_core.report.exhibits.exhibit import COUNT, Column, Exhibit, Style
from lexgp_core.tables.nouns import noun_for
from lexgp_core.tables.table import Table


def table_read(table: Table) -> str:
    return plural(
        "{file} has {units} and {count} column of figures.",
        "{file} has {units} and {count} columns of figures.",
        len(table.numeric_columns),
        file=table.name,
        units=noun_for(table.unit_column).count(len(table.text)),
    )


def as_read(table: Table) -> Exhibit:
    """Figures as the numbers that they were taken for, and all else as it was typed."""
    columns = [Column(_("Row"), table.text.index, COUNT)]
    for name in table.text.columns:
        if name in table.numeric_columns:
            figures = table.numbers[name].dropna()
            places = next((p for p in range(6) if (figures.round(p) == figures).all()), 6)
            columns.append(Column(name, table.numbers[name], Style("number", places)))
        else:
            columns.append(Column(name, table.text[name]))
    return Exhibit(_("The table as it was read"), columns)


def table_document(table: Table) -> dict[str, Any]:
    figures = table.numbers[table.numeric_columns]
    with speaking("en"):
        return {
            "unit_column": table.unit_column,
            "units": table.units,
            "columns": figures.astype(object).where(figures.notna(), None).to_dict("list"),
            "notes": list(table.notes),
            "digest": table.digest,
        }
