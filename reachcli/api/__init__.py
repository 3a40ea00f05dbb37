"""The part of the Python API that draws on several layers: the public `Graph`, and `read`."""
