"""The filled cells of a workbook's sheets, at a cost that does not depend on where they lie."""
