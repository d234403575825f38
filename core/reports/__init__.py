"""A result, described for one cell, one area or another program."""
