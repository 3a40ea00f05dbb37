"""Helpers that know nothing of graphs: errors, stats, memory and the checks of arguments."""
