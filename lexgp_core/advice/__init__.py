"""The goal assistant. It asks the same technology, within the same limits, other questions."""
