"""Strong components on many threads: contract pieces of the graph, and recur on what is left."""
