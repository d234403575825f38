"""Figures, grids and tables as files. None of it needs a browser or a network."""
