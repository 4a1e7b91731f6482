"""Result → bytes."""

from lexgp_core.report.export.trend import trend_workbook

__all__ = ["trend_workbook"]
