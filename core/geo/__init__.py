"""Grids, outlines and positions."""
