"""What is on screen, apart from the scenario."""

from typing import Literal

from pydantic import field_validator

from ..core.gridding import Bounds
from ..core.messages import InputError
from ..core.validation import Record
from .layers import LAYERS
from .wording import Currency, Language


class View(Record):
    """`extent_m` is on the study's projection; None frames the chosen region."""

    tab: Literal["map", "about"] = "map"
    layer: str = "rlpc"
    extent_m: Bounds | None = None
    shade_excluded: bool = True
    curves: Literal["constraints", "return_period", "technology", "potential_risk"] = "constraints"
    whole_curves: bool = False
    language: Language = "en"
    currency: Currency = "eur"

    @field_validator("layer")
    @classmethod
    def _known_layer(cls, layer: str) -> str:
        if layer not in LAYERS:
            raise InputError(
                "There is no layer {name!r}. Choose from: {choices}.",
                name=layer,
                choices=", ".join(LAYERS),
            )
        return layer
