"""From inputs to a `Study`, which is built once, cached, and read-only from then on.

The bundled study and a user's own go through the same code.
"""

from typing import TYPE_CHECKING

from ..common.lazy_imports import import_on_first_use

if TYPE_CHECKING:
    from .accounts import table_accounts
    from .additions import Addition, plan_table, power_curve, track_archive, zone_layer
    from .miniature import miniature_study
    from .overlays import map_overlay
else:
    __getattr__ = import_on_first_use(__name__, __file__)
