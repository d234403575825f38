"""Studies: built once from their inputs, cached, and read-only from then on."""

from .cache import load_study
from .model import Basemap, Exclusion, Place, Plan, Province, Source, Study, Turbine

__all__ = [
    "Basemap",
    "Exclusion",
    "Place",
    "Plan",
    "Province",
    "Source",
    "Study",
    "Turbine",
    "load_study",
]
