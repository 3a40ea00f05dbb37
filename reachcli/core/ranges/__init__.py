"""Kernels that store a closure as ranges. They take a DAG whose arcs lead to higher ids."""
