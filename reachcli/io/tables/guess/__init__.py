"""Guess the separator, the header and the columns of a table from a sample of its text."""
