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
    for key, value in values.items():
        try:
            record = check(record.replace(**{key: value}))
        except InputError as error:
            problems.append(error.message)
    return record
