"""Reachability in the user's database. docs/reference/database.md describes the tables."""
