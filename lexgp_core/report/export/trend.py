"""The trend and the follow-up, as a workbook, as JSON and as rows."""

from typing import Any

import pandas as pd

from lexgp_core.base.language import _
from lexgp_core.base.version import __version__
from lexgp_core.planning.follow_up import FollowUp
from lexgp_core.planning.rows import noted
from lexgp_core.planning.trend import Trend
from lexgp_core.report.exhibits import Exhibit, data
from lexgp_core.report.exhibits import years as tables
from lexgp_core.report.exhibits.exhibit import abreast
from lexgp_core.report.explain import years as words
from lexgp_core.report.export.documents import by_row
from lexgp_core.report.export.sheets import Book


def trend_workbook(found: Trend, followed: FollowUp | None, why_not: str = "") -> bytes:
    """`why_not` says why there is no follow-up."""
    book, study = Book(words.remark(found)), found.first.study
    indices = tables.trend_by_unit(found)
    summary: list[str | Exhibit] = [
        words.trend_summary(found),
        words.missing_indices(found),
        words.left_out(found.left_out, study.noun),
        why_not,
    ]
    if followed:
        summary += [
            words.follow_up_summary(followed),
            words.dated_targets(followed),
            words.left_out(followed.left_out, study.noun) * (followed.left_out != found.left_out),
            tables.follow_up_totals(followed),
        ]
    book.add_page(_("Summary"), indices.title, [*summary, *words.table_notes(found)])
    book.add_table(_("Trend"), indices, words.how_to_read_trend())
    if followed:
        scenario, caption = followed.path.scenario, words.how_to_read_progress()
        book.add_table(_("Follow-up"), tables.follow_up_units(followed), caption)
        parts = [tables.follow_up_by_unit(followed, name) for name in scenario.adjustable]
        book.add_table(_("By variable"), abreast(_("Progress by variable"), parts, 1), caption)
    settings = data.settings_in_words(followed.path.scenario if followed else study.scenario)
    book.add_table(_("Settings"), settings)
    return book.close()


def trend_document(found: Trend, followed: FollowUp | None, why_not: str = "") -> dict[str, Any]:
    years = {"from": found.first, "to": found.later}
    return {
        **{key: year.label for key, year in years.items()},
        "units": by_row(found.units),
        "typical": by_row(found.typical.to_frame().T)[0],
        "missing": found.missing,
        "left_out": found.left_out,
        "follow_up": _follow_up_document(followed) if followed else None,
        "warnings": words.trend_warnings(found, why_not),
        "notes": words.table_notes(found),
        "scenario": found.first.study.scenario.to_dict(),
        "table_digests": {key: year.study.table.digest for key, year in years.items()},
        "version": __version__,
    }


def _follow_up_document(found: FollowUp) -> dict[str, Any]:
    by_variable = {name: by_row(found.of(name)) for name in found.path.scenario.adjustable}
    return {
        "years": found.path.years,
        "elapsed": found.elapsed,
        "totals": by_row(found.totals),
        "units": {
            unit: overall | {"variables": {name: rows[unit] for name, rows in by_variable.items()}}
            for unit, overall in by_row(found.units).items()
        },
        "dated": [
            {
                "unit": move.unit,
                "variable": move.variable,
                "change_pct": None if pd.isna(move.change_pct) else move.change_pct,
            }
            for move in found.dated
        ],
    }


def trend_rows(found: Trend, followed: FollowUp | None) -> pd.DataFrame:
    """A row a unit, with those left out at the end."""
    parts = [found.units]
    if followed:
        names = followed.path.scenario.adjustable
        parts += [followed.units, *(followed.of(name).add_prefix(f"{name}: ") for name in names)]
    rows = tables.with_left_out(pd.concat(parts, axis=1), found.left_out)
    rows["reason"] = rows.index.map(found.missing | found.left_out)
    rows = rows.rename_axis("unit").reset_index()
    rows.insert(1, "from", found.first.label)
    rows.insert(2, "to", found.later.label)
    return noted(rows, bool(words.remark(found)))
