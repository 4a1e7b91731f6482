"""The functions of docs/api.md. They check their arguments, and call what the pages call."""
