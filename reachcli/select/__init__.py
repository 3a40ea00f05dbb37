"""Choosing vertices: expressions, groups and rules. docs/reference/select.md has the language."""
