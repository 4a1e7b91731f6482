"""Result → a table for a reader. Page, terminal, workbook and PDF all show these."""

from lexgp_core.report.exhibits.exhibit import Column, Exhibit, Style

__all__ = ["Column", "Exhibit", "Style"]
