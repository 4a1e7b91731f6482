"""Result → a table for a reader. The page, the terminal, the workbook and the PDF all show these."""

from lexgp_core.exhibits.exhibit import Column, Exhibit, Style

__all__ = ["Column", "Exhibit", "Style"]
