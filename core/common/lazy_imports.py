"""A package offers its names without loading their modules, so that a command starts quickly."""

import ast
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any


def import_on_first_use(package: str, init_file: str) -> Callable[[str], Any]:
    """A `__getattr__` for the names that `init_file` imports under `if TYPE_CHECKING`."""
    [offers] = (x for x in ast.parse(Path(init_file).read_bytes()).body if isinstance(x, ast.If))
    modules = {
        alias.name: f"{package}.{line.module}"
        for line in offers.body
        if isinstance(line, ast.ImportFrom) and line.module
        for alias in line.names
    }

    def offered(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(modules[name]), name)
        setattr(import_module(package), name, value)
        return value

    return offered
