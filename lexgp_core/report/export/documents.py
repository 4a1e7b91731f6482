"""JSON for other programs. Its keys are a public interface, and its text is always English."""

import math
from typing import Any

import pandas as pd

from lexgp_core.advice.safety import safety_margin
from lexgp_core.base.language import speaking
from lexgp_core.base.version import __version__
from lexgp_core.planning.path import Path
from lexgp_core.planning.results import Plan, Result
from lexgp_core.planning.rows import every_score
from lexgp_core.planning.study import Study
from lexgp_core.scenario import FINISHES, MethodKey
from lexgp_core.tables.sample import ILLUSTRATIVE


def plan_document(study: Study, method: MethodKey = "lexgp") -> dict[str, Any]:
    plan = study.plan(method)
    return {
        "method": plan.method,
        "achievement": plan.achievement,
        **({} if FINISHES[study.scenario.finish].holds_p2 else {"least_P2": plan.least_p2}),
        **({"unattainable": plan.unattainable} if method == "flat" else {}),
        **({"continuous": plan.continuous.achievement} if plan.continuous else {}),
        "scorecard": plan.scorecard.to_dict(),
        "totals": by_row(plan.totals),
        "targets": by_row(plan.targets),
        **({"path": _by_year(plan.path)} if plan.path else {}),
        "goals": by_row(plan.goals),
        **({"peers": _peers_by_process(plan)} if "process" in plan.peers else {}),
        **_provenance(study, plan),
    }


def _by_year(path: Path) -> dict[str, Any]:
    return {str(year): by_row(targets) for year, targets in path.by_year.items()}


def _peers_by_process(plan: Plan) -> dict[str, Any]:
    """{unit: {process: {peer: weight}}}"""
    found: dict[str, Any] = {
        unit: {process: {} for process in plan.scenario.processes} for unit in plan.targets.index
    }
    for unit, peer, weight, process in plan.peers.itertuples(index=False):
        found[unit][process][peer] = weight
    return found


def assessment_document(study: Study) -> dict[str, Any]:
    assessment = study.assessment()
    units = by_row(every_score(assessment))
    if assessment.score_range is not None:
        for unit, ends in by_row(assessment.score_range).items():
            units[unit]["score_range"] = {
                returns: {end: ends[f"{end}_{returns}"] for end in ("worst", "best")}
                for returns in ("vrs", "crs")
            }
    for process, scores in assessment.processes.items():
        for unit, own in by_row(scores).items():
            units[unit].setdefault("processes", {})[process] = own
    return {
        "units": units,
        "slacks": by_row(assessment.slacks),
        **_provenance(study, assessment),
    }


def reach_document(study: Study, reach: pd.DataFrame) -> dict[str, Any]:
    """JSON has no infinity, so `unbounded` tells a null with no end from one out of reach."""
    endless = reach.abs() == math.inf
    rows = reach.mask(endless).assign(unbounded=endless["best_change_pct"])
    if "best_change_pct_without_caution" in endless:
        rows["unbounded_without_caution"] = endless["best_change_pct_without_caution"]
    return {
        "variables": by_row(rows),
        "safety_margin_pct": safety_margin(study),
        "warnings": [ILLUSTRATIVE] * study.observations.illustrative,
    }


def by_row(frame: pd.DataFrame) -> dict[Any, Any]:
    """{row: {column: value}}, with null for NaN."""
    return frame.astype(object).where(frame.notna(), None).to_dict("index")


def _provenance(study: Study, result: Result) -> dict[str, Any]:
    with speaking("en"):
        return {
            "warnings": list(result.warnings),
            "notes": list(study.table.notes),
            "scenario": result.scenario.to_dict(),
            "table_digest": study.table.digest,
            "version": __version__,
        }
