"""Cyclone track archives as their publishers issue them, recognised by content."""

from .archive import TrackReport, read_tracks
from .ibtracs import AGENCIES
from .winds import AVERAGING_FACTORS, WIND_UNITS_MS

__all__ = ["AGENCIES", "AVERAGING_FACTORS", "WIND_UNITS_MS", "TrackReport", "read_tracks"]
