"""Remember per-cell arrays that several scenarios and visitors share."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cached_property, lru_cache, wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary, ref

Function = TypeVar("Function", bound=Callable[..., Any])
Owner = TypeVar("Owner")
Value = TypeVar("Value")

_ORIGINS: WeakKeyDictionary[Any, Callable[[], Any]] = WeakKeyDictionary()


class lazy(cached_property[Value]):
    """Python 3.11's `cached_property` locks all instances at once, so visitors would take turns."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        super().__init__(function)
        self.lock = nullcontext()


def derived(variant: Owner, source: Owner) -> Owner:
    """Note what a variant was made from, so that they can share what they have in common."""
    _ORIGINS[variant] = ref(origin_of(source))
    return variant


def origin_of(owner: Owner) -> Owner:
    """What it was first `derived` from, if that is still alive, or else itself."""
    origin = _ORIGINS.get(owner)
    return (origin and origin()) or owner


def remember(most: int) -> Callable[[Function], Function]:
    """Like `lru_cache`, but kept per first argument and freed with it (a study is 100 MB)."""

    def decorate(function: Function) -> Function:
        caches: WeakKeyDictionary[object, Callable[..., Any]] = WeakKeyDictionary()

        @wraps(function)
        def remembered(owner: object, *arguments: Any) -> Any:
            if owner not in caches:
                weak_owner = ref(owner)
                caches[owner] = lru_cache(most)(lambda *rest: function(weak_owner(), *rest))
            return caches[owner](*arguments)

        return cast(Function, remembered)

    return decorate
