"""One folder per tab. No tab imports another: what two share is in `figures` or `widgets`.

A folder's `tab.py` holds its keys of the view and its `TAB`. Every command imports that file, so it
stays light; `panel.py` and the figures are imported only when they are needed.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ...core.common import Message
from ..state.view import View

if TYPE_CHECKING:
    from ..figures.exportable import Exportable


class Tab(NamedTuple):
    """`panel` names a class in the package's `panel.py`. Each of `figure_modules` has `FIGURES`.

    `on_screen` names the figure that a view mainly shows, which the Export menu then offers first.
    `beside` names the others that it shows. It `looks_ahead` in the views whose frames may be
    drawn on a guess: they are quick, and change no control.
    """

    package: str
    title: Message
    panel: str
    state: type[View] = View
    figure_modules: tuple[str, ...] = ()
    on_screen: Callable[[View], str | None] = lambda view: None
    beside: Callable[[View], Iterable[str]] = lambda view: ()
    looks_ahead: Callable[[View], bool] = lambda view: False

    def figures(self) -> dict[str, "Exportable"]:
        modules = (import_module(name, self.package) for name in self.figure_modules)
        return {name: figure for module in modules for name, figure in module.FIGURES.items()}
