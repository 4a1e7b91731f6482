"""JSON for other programs. Its keys are a public interface, and its text is always English."""

import json
from typing import Any

import pandas as pd

from lexgp_core.language import speaking
from lexgp_core.results import Assessment, Plan, Result
from lexgp_core.table import Table
from lexgp_core.version import __version__


def plan_document(plan: Plan, table: Table) -> dict[str, Any]:
    return {
        "method": plan.method,
        "achievement": plan.achievement,
        "totals": by_row(plan.totals),
        "targets": by_row(plan.targets),
        "goals": by_row(plan.goals),
        **_provenance(plan, table),
    }


def assessment_document(assessment: Assessment, table: Table) -> dict[str, Any]:
    return {
        "units": by_row(assessment.scores),
        "slacks": by_row(assessment.slacks),
        **_provenance(assessment, table),
    }


def by_row(frame: pd.DataFrame) -> dict[Any, Any]:
    """{row: {column: value}}, with null for NaN."""
    return frame.astype(object).where(frame.notna(), None).to_dict("index")


def to_json(document: dict[str, Any]) -> bytes:
    return (json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def _provenance(result: Result, table: Table) -> dict[str, Any]:
    with speaking("en"):
        return {
            "warnings": list(result.warnings),
            "notes": list(table.notes),
            "scenario": result.scenario.to_dict(),
            "table_digest": table.digest,
            "version": __version__,
        }
