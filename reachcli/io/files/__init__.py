"""Where bytes come from and go to: sources, targets, compression and encodings."""
