"""Take what is valid from a link or a file, and name everything that is not."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ..core.messages import InputError, Message
from ..core.validation import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)


def take_valid(
    start: AnyRecord,
    values: Mapping[str, Any],
    problems: list[Message],
    check: Callable[[AnyRecord], AnyRecord] = lambda record: record,
) -> AnyRecord:
    """`check` may refuse a record, or return it with its names spelt the usual way."""
    try:
        return check(start.replace(**values))
    except InputError:
        record = start
    # One value may rest on another, as a buffer does on its zone, so the refused get a second try.
    refused: dict[str, Message] = {}
    for attempt in (values, refused):
        for key in list(attempt):
            try:
                record = check(record.replace(**{key: values[key]}))
                refused.pop(key, None)
            except InputError as error:
                refused[key] = error.message
    problems += refused.values()
    return record
