"""The algorithms of Fineman's paper, and those it derives. docs/paper.md is the guide."""
