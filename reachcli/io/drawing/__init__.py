"""Drawings of small graphs. We say what stands out, and Graphviz lays it out."""
