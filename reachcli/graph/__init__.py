"""The graph, its labels and its tables, and the graphs of other libraries."""
