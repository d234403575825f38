"""Liu's analysis of a sonic anemometer record: the eyewall, gusts and changes of direction."""

from .analysis import analyse
from .results import (
    PERIOD_S,
    Analysis,
    Event,
    Exceedance,
    Eyewall,
    Passage,
    Periods,
    Quality,
    Record,
    Shape,
)
from .settings import Settings
from .synthetic import demonstration

__all__ = [
    "PERIOD_S",
    "Analysis",
    "Event",
    "Exceedance",
    "Eyewall",
    "Passage",
    "Periods",
    "Quality",
    "Record",
    "Settings",
    "Shape",
    "analyse",
    "demonstration",
]
