"""One module per command: its help, its options and its `run`. See `Command` in ../command.py."""
