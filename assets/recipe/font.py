"""Galeward Sans: Noto Sans CJK SC, cut down and given TrueType outlines, which PDFs embed well."""

import contextlib
import io
import textwrap
from pathlib import Path
from typing import Any

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from .. import manifest
from .carriers import read_member

COLLECTION = "./usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"
COPYRIGHT = "./usr/share/doc/fonts-noto-cjk/copyright"
SIMPLIFIED_CHINESE = 2  # its place in the collection

BLOCKS = (
    (0x0020, 0x017F),  # Latin
    (0x0370, 0x03FF),  # Greek
    (0x2000, 0x22FF),  # punctuation, currencies, arrows, mathematics
    (0x25A0, 0x25FF),  # shapes
    (0x3000, 0x3029),  # Chinese punctuation
    (0xFF01, 0xFF5E),  # full-width forms
)
# Noto has no subscript two, for CO₂, so we lower its superscript.
SUBSCRIPT_DROP = 560
CURVE_TOLERANCE = 1.0  # both in thousandths of an em


def write_font(package: Path, path: Path) -> None:
    """Write the font, and beside it the licence that must travel with it."""
    source = TTFont(io.BytesIO(read_member(package, COLLECTION)), fontNumber=SIMPLIFIED_CHINESE)
    subsetter = subset.Subsetter(subset.Options(layout_features=[]))
    subsetter.populate(unicodes=_characters())
    subsetter.subset(source)
    _as_truetype(source).save(path)

    debian = read_member(package, COPYRIGHT).decode()
    terms = debian.rsplit("License: SIL-1.1\n", 1)[1].split("\n\n")[0]
    terms = textwrap.dedent(terms).replace("\n.\n", "\n\n")
    text = f"{source['name'].getDebugName(0)}\n\n{terms}\n"
    path.with_name(manifest()["font"]["licence_file"]).write_bytes(text.encode())


def _characters() -> set[int]:
    characters = {code for first, last in BLOCKS for code in range(first, last + 1)}
    for row in range(0xA1, 0xF8):
        for cell in range(0xA1, 0xFF):
            with contextlib.suppress(UnicodeDecodeError):  # GB 2312 has gaps
                characters.add(ord(bytes([row, cell]).decode("gb2312")))
    return characters


def _as_truetype(source: Any) -> Any:
    outlines = source.getGlyphSet()
    originals = {code: (outlines[name], 0) for code, name in source.getBestCmap().items()}
    originals[ord("₂")] = (originals[ord("²")][0], SUBSCRIPT_DROP)
    names = {code: f"uni{code:04X}" for code in sorted(originals)}
    drawings = {".notdef": (outlines[".notdef"], 0)} | {names[c]: originals[c] for c in names}

    builder = FontBuilder(source["head"].unitsPerEm, isTTF=True)
    # The source's dates, so that a rebuild gives the same bytes.
    builder.updateHead(created=source["head"].created, modified=source["head"].modified)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(list(drawings))
    builder.setupCharacterMap(names)
    glyphs = {name: _quadratic(*drawing) for name, drawing in drawings.items()}
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(
        {name: (drawings[name][0].width, getattr(glyphs[name], "xMin", 0)) for name in glyphs}
    )
    builder.setupHorizontalHeader(ascent=source["hhea"].ascent, descent=source["hhea"].descent)
    family = manifest()["font"]["family"]
    builder.setupNameTable(
        {
            "copyright": source["name"].getDebugName(0),
            "familyName": family,
            "styleName": "Regular",
            "uniqueFontIdentifier": f"{family} Regular",
            "fullName": f"{family} Regular",
            "version": "Version 1.000",
            "psName": f"{family.replace(' ', '')}-Regular",
            "licenseDescription": source["name"].getDebugName(13),
            "licenseInfoURL": source["name"].getDebugName(14),
        }
    )
    builder.font["OS/2"] = source["OS/2"]
    builder.setupPost(keepGlyphNames=False)
    return builder.font


def _quadratic(outline: Any, drop: int) -> Any:
    pen = TTGlyphPen(None)
    # TrueType winds its contours the other way from PostScript.
    converter = Cu2QuPen(pen, CURVE_TOLERANCE, reverse_direction=True)
    outline.draw(TransformPen(converter, (1, 0, 0, 1, 0, -drop)))
    return pen.glyph()
