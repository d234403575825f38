"""A position as a person types it."""

import re
import unicodedata

from .messages import InputError

_ANGLE = re.compile(
    r"""(?P<before>东经|西经|北纬|南纬)?\s*(?P<degrees>[-+]?\d+(?:\.\d+)?)
    (?:\s*[°度](?:\s*(?P<minutes>\d+(?:\.\d+)?)\s*['′’分]
    (?:\s*(?P<seconds>\d+(?:\.\d+)?)\s*(?:["”秒]|′′|''))?)?)?\s*(?P<after>[NSEW])?""",
    re.VERBOSE,
)
_SIDES = {"东经": "E", "西经": "W", "北纬": "N", "南纬": "S"}


def read_position(text: str) -> tuple[float, float]:
    """Longitude then latitude, unless N, S, E or W says otherwise."""
    plain = unicodedata.normalize("NFKC", text[:200]).upper().replace("−", "-")
    angles = list(_ANGLE.finditer(plain))
    if len(angles) != 2 or _ANGLE.sub("", plain).strip(" ,;/()、"):
        raise InputError(
            "{text!r:.60} is not a position. Write longitude and latitude, as in 121.5, 27.5.",
            text=text,
        )
    sides = [angle["after"] or _SIDES.get(angle["before"], "") for angle in angles]
    first, second = (_degrees(angle, side) for angle, side in zip(angles, sides, strict=True))
    return (second, first) if sides[0] in ("N", "S") or sides[1] in ("E", "W") else (first, second)


def _degrees(angle: re.Match[str], side: str) -> float:
    minutes = float(angle["minutes"] or 0) + float(angle["seconds"] or 0) / 60
    size = abs(float(angle["degrees"])) + minutes / 60
    return -size if side in ("S", "W") or angle["degrees"].startswith("-") else size
