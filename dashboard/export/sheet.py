"""A sheet of paper, laid out in inches from its top left corner."""

import threading
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from ..figures.shapes import INK, MUTED
from .lettering import families, lettering, line_height_in, wrap

DPI = 300
RULE = "#c5ccd1"
# Matplotlib does not promise to work on two threads at once, so visitors take turns, a page each.
# That also keeps only one print-sized canvas in memory.
_DRAWING = threading.Lock()


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Box":
        width, height = self.width - left - right, self.height - top - bottom
        return Box(self.left + left, self.top + top, width, height)


class Paragraph(NamedTuple):
    text: str
    size_pt: float
    colour: str = INK

    def height_in(self, room_in: float) -> float:
        return len(wrap(self.text, self.size_pt, room_in)) * line_height_in(self.size_pt)


class Sheet:
    """Draw on it and save it inside a `with` block."""

    def __init__(self, width_in: float, height_in: float) -> None:
        self.figure = Figure((width_in, height_in), DPI, facecolor="white")
        flip = Affine2D().scale(1, -1).translate(0, height_in)
        self._inches = flip + self.figure.dpi_scale_trans

    def __enter__(self) -> Self:
        _DRAWING.acquire()
        return self

    def __exit__(self, *error: object) -> None:
        """Texts hold on to the canvas from inside reference cycles, which are seldom collected."""
        try:
            for text in self.figure.findobj(Text):
                vars(text)["_renderer"] = None
        finally:
            _DRAWING.release()

    def write(self, paragraph: Paragraph, box: Box, align: str = "left") -> float:
        """Fill a box from its top, and return where the text ends."""
        text, size_pt, colour = paragraph
        x, top, step = box.right if align == "right" else box.left, box.top, line_height_in(size_pt)
        style = lettering(size_pt, colour)
        for line in wrap(text, size_pt, box.width):
            self.figure.text(x, top + 0.75 * step, line, ha=align, transform=self._inches, **style)
            top += step
        return top

    def line(self, x: Sequence[float], y: Sequence[float], **style: Any) -> None:
        self.figure.add_artist(Line2D(x, y, transform=self._inches, **style))

    def rule(self, box: Box, y: float, colour: str = RULE) -> None:
        self.line([box.left, box.right], [y, y], color=colour, linewidth=0.6)

    def fill(self, box: Box, colour: str, opacity: float = 1) -> None:
        patch = Rectangle(box[:2], box.width, box.height, color=colour, alpha=opacity, linewidth=0)
        patch.set_transform(self._inches)
        self.figure.add_artist(patch)

    def axes(self, box: Box, **options: Any) -> Any:
        width, height = self.figure.get_size_inches()
        place = box.left / width, 1 - box.bottom / height, box.width / width, box.height / height
        axes = self.figure.add_axes(place, **options)
        axes.tick_params(labelfontfamily=families(), labelsize=8, labelcolor=MUTED, color=RULE)
        for spine in axes.spines.values():
            spine.set(edgecolor=RULE, linewidth=0.6)
        return axes
