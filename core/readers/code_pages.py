"""Which legacy code page a text that is not Unicode was saved in.

Each national standard keeps its everyday characters in one block, and text read in the wrong code
page scatters outside it. charset-normalizer is not used: of 40 Chinese tables of three rows it
read 6 rightly, and 33 when held to these code pages.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ..common.messages import Message


class _CodePage(NamedTuple):
    """`everyday` holds ranges of two-byte codes: punctuation, then common characters."""

    codec: str
    name: str
    everyday: tuple[tuple[int, int], ...]


_GB18030 = _CodePage("gb18030", "GB18030", ((0xA1A1, 0xA3FE), (0xB0A1, 0xF7FE)))
_BIG5 = _CodePage("cp950", "Big5", ((0xA140, 0xA2CE), (0xA440, 0xC67E)))
_SHIFT_JIS = _CodePage("cp932", "Shift-JIS", ((0x8140, 0x8396), (0x889F, 0x9872)))
_WESTERN = _CodePage("cp1252", "Windows-1252", ())
# Almost any bytes pass as Western, so it is taken unless another is half everyday characters.
_WESTERN_SHARE = 0.49
_SAMPLE_CHARACTERS = 5_000
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
_WORD_GOES_ON = re.compile(r"(?<=[A-Za-z].)[a-z]")


class Decoded(NamedTuple):
    text: str
    codec: str
    notes: tuple[Message, ...] = ()


def guess_code_page(file: str, decode: Callable[[str], str]) -> Decoded | None:
    """`decode` takes a codec. The guess is always noted: Korean, for one, passes as Chinese."""
    readings = []
    for page in (_GB18030, _BIG5, _SHIFT_JIS, _WESTERN):  # The earlier wins a tie.
        with suppress(UnicodeError):
            readings.append((_everyday_share(decode(page.codec), page), page))
    if not readings:
        return None
    _, page = max(readings, key=lambda reading: reading[0])
    note = Message(
        "{file}: its text was read as {encoding}. If names look wrong, save it as UTF-8.",
        file=file,
        encoding=page.name,
    )
    return Decoded(decode(page.codec), page.codec, (note,))


def _everyday_share(text: str, page: _CodePage) -> float:
    """Among the first characters outside ASCII."""
    if page is _WESTERN:
        return _WESTERN_SHARE
    everyday = count = 0
    for match in _FOREIGN_RUN.finditer(text):
        run = match[0][:_SAMPLE_CHARACTERS]
        count += len(run)
        # Western pairs, such as "°E" or the middle of "Größe", pass as one lone character.
        in_a_word = _WORD_GOES_ON.match(text, match.end())
        if len(run) > 1 or (page is _GB18030 and not in_a_word):
            everyday += sum(_is_everyday(character, page) for character in run)
        if count >= _SAMPLE_CHARACTERS:
            break
    return everyday / max(count, 1)


def _is_everyday(character: str, page: _CodePage) -> bool:
    code = int.from_bytes(character.encode("gb2312" if page is _GB18030 else page.codec, "ignore"))
    return any(first <= code <= last for first, last in page.everyday)
