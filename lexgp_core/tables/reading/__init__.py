"""A file → a Table. What cannot be told from the file is asked, and never guessed."""

from lexgp_core.tables.reading.choices import ChoiceNeeded
from lexgp_core.tables.reading.reader import read_content, read_table

__all__ = ["ChoiceNeeded", "read_content", "read_table"]
