"""The columns a reader asks for, and how a header is recognised as one of them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_UNITS = (
    r"[kmgt]wh?|w|[万亿兆吉]?千?瓦时?|m/s|m ?s-1|m_s|ms|mps|"
    r"km/h|kmh|kph|mph|kts?|kn|knots?|米/秒|节|"
    r"k?m|ft|米|hpa|mb|"
    r"deg(?:rees?)?(?:[ _]?(?:north|south|east|west|[nsew]))?|°[nsewc]?|度|dd|"
    r"dms|utc|gmt|h|hours|小时|s|%|(?:cny|rmb|yuan|元)[/_ ](?:[km]wh|千瓦时)"
)
# 度 (degree) also ends ordinary words, such as 高度 (height).
_TRAILING_UNIT = re.compile(
    rf"(?:[\s_/,-]+(?:in )?|(?<=[一-鿿])(?!度)|(?=°))({_UNITS})$", re.IGNORECASE
)
_UNIT = re.compile(rf"[(\[]?(?:{_UNITS}|ts|smp|avg|yyyy.*)[)\]]?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """Where several headers fit, `key` wins, then the earliest of `synonyms`."""

    key: str
    synonyms: Sequence[str] = ()
    kind: Literal["text", "number", "longitude", "latitude", "time"] = "number"
    required: bool = True
    blank_allowed: bool = False

    @cached_property
    def _ranks(self) -> dict[str, int]:
        names = [squash(name) for name in (self.key, *self.synonyms)]
        return {name: names.index(name) for name in names}

    def is_called(self, header: str) -> bool:
        """Whether the whole header, unit and all, is one of this column's names."""
        return squash(header) in self._ranks

    def rank(self, header: str) -> tuple[int, int] | None:
        """How well a header fits, lower being better, or None."""
        fits = [
            (self._ranks[spelling], looseness)
            for looseness, spelling in _spellings(header[:200])
            if spelling in self._ranks
        ]
        return min(fits, default=None)


def plain(text: str) -> str:
    """Full-width characters and unusual spaces as ordinary ones, trimmed."""
    return unicodedata.normalize("NFKC", text).replace("\u200b", "").replace("\ufeff", "").strip()


def squash(text: str) -> str:
    """Only the letters and digits, in lower case."""
    return re.sub(r"[\W_]+", "", plain(text).casefold())


def unit_in(header: str) -> str:
    """The unit in `Power (kW)`, `power_kw` or `功率/kW`, or an empty string."""
    text = plain(header)[:200]
    if brackets := _BRACKETS.findall(text):
        return str(next((inside for inside in brackets if is_unit(inside)), brackets[-1])).strip()
    trailing = _TRAILING_UNIT.search(text)
    return trailing[1] if trailing else ""


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(plain(cell)))


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[tuple[int, str], ...]:
    """The header with and without its unit, then each half of a bilingual header."""
    bare = _BRACKETS.sub(" ", plain(header)).strip()
    stem = squash(_TRAILING_UNIT.sub("", bare))
    spellings = [(0, squash(header)), (0, squash(bare)), (0, stem)]
    latin, chinese = re.sub(r"[一-鿿]", "", stem), re.sub(r"[^一-鿿]", "", stem)
    if len(latin) > 2 and latin.isalpha() and chinese:
        spellings += [(1, latin), (1, chinese)]
    return tuple(spelling for spelling in spellings if spelling[1])


NAME = Column(
    "name",
    (
        *("project name", "farm name", "wind farm", "site name", "station name", "port name"),
        *("main port name", "wiki name", "project", "farm", "site", "station", "port", "harbour"),
        *("harbor", "名称", "项目名称", "风电场名称", "风电场", "场址名称", "港口名称", "港口"),
        *("站名", "名字", "项目", "场址", "地名", "label", "title"),
    ),
    "text",
)
LONGITUDE = Column(
    "longitude", ("lon", "long", "lng", "经度", "东经", "中心经度", "point x", "x"), "longitude"
)
LATITUDE = Column("latitude", ("lat", "纬度", "北纬", "中心纬度", "point y", "y"), "latitude")
TIME = Column(
    "time",
    ("timestamp", "datetime", "iso time", "日期时间", "时间", "时间戳", "时刻", "date", "日期"),
    "time",
)
