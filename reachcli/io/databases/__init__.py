"""Talking to SQLite, DuckDB and PostgreSQL: where one is, its driver, and reading arcs from it."""
