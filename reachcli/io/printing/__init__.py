"""Print columns of ids as rows of text, in tables and within markup."""
