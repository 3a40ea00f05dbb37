"""Read tables of text: guess how one is written, and scan its rows."""
