"""Decide how to read a table: list the candidates, score each, and take a clear winner."""
