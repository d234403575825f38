"""A file's text, whichever way it was saved."""

import codecs
import io
import re

from ..messages import InputError
from .source import InputFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 65_536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_RUN = re.compile(r"[^\x00-\x7f]+")


def decode(file: InputFile) -> str:
    """The text, with no byte-order mark and with every line end made a line feed."""
    content = file.read()
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeError:
            if encoding == "utf-8" and _is_damaged_utf8(content):
                break
            continue
        if encoding == "gb18030" and _is_western(content, text):
            continue
        text = text.lstrip("\ufeff").rstrip("\x00\x1a")
        if "\x00" in text or _CONTROL.search(text, 0, _SAMPLE):
            break
        if not text or text.isspace():
            raise InputError("{file} is empty.", file=file.name)
        if "\r" in text:
            if "\r\r\n" in text[:_SAMPLE]:  # CRLF written through a Windows text stream.
                text = text.replace("\r\r\n", "\n")
            text = io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
        return text
    raise InputError(
        "{file} is not text, or is damaged. Save it again as UTF-8 text or CSV.", file=file.name
    )


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # In UTF-16 each digit and separator has a zero byte, always on the same side.
    even, odd = content[0:_SAMPLE:2], content[1:_SAMPLE:2]
    if odd.count(0) > len(odd) / 5 > even.count(0):
        return ("utf-16-le",)
    if even.count(0) > len(even) / 5 > odd.count(0):
        return ("utf-16-be",)
    return ("utf-8", "gb18030", "cp1252")


def _is_damaged_utf8(content: bytes) -> bool:
    """A stray byte must not turn a whole file of UTF-8 into another encoding's nonsense."""
    text = content.decode("utf-8", "replace")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return foreign > 8 * text.count("\ufffd")


def _is_western(content: bytes, as_chinese: str) -> bool:
    """An accented letter and the plain letter after it also pass as one rare Chinese character.

    Chinese text is mostly GB 2312, whose bytes both lie outside ASCII.
    """
    foreign = "".join(_RUN.findall(as_chinese))[:_SAMPLE]
    common = len(foreign.encode("gb2312", "ignore")) // 2
    return common < len(foreign) / 2 and "\ufffd" not in content.decode("cp1252", "replace")
