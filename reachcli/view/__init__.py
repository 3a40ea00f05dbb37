"""`reach view`: a server that holds one graph, its JSON API, and the page that draws the answers.

docs/reference/pictures.md describes the API.
"""
