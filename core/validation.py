"""A frozen record whose errors speak to a planner, not to a programmer."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from .messages import InputError, Message


class Record(BaseModel):
    """Immutable and hashable. Bad values raise InputError, naming the key and what is allowed."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True
    )

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise _explain(type(self), error.errors()[0]) from None

    def replace(self, /, **changes: Any) -> Self:
        """A validated copy with some values changed."""
        return type(self)(**{**dict(self), **changes})


def _explain(model: type[Record], problem: ErrorDetails) -> InputError:
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause
    key = str(problem["loc"][0])
    schema = model.model_json_schema()["properties"]
    if problem["type"] == "extra_forbidden":
        return unknown_key(key, list(schema))
    if problem["type"] == "missing":
        return InputError("{key} is missing.", key=key)
    return InputError(
        "{key} cannot be {value}. It must be {allowed}.",
        key=".".join(str(part) for part in problem["loc"][:2]),
        value=f"{problem['input']!r:.60}",
        allowed=_allowed(schema[key]),
    )


def unknown_key(key: str, choices: list[str]) -> InputError:
    if similar := get_close_matches(key, choices, n=1):
        return InputError(
            "There is no setting {key!r:.60}. Did you mean {similar}? Choose from: {choices}.",
            key=key,
            similar=similar[0],
            choices=", ".join(choices),
        )
    return InputError(
        "There is no setting {key!r:.60}. Choose from: {choices}.",
        key=key,
        choices=", ".join(choices),
    )


def _allowed(schema: Mapping[str, Any]) -> Message:
    """Put a field's JSON schema into words."""
    schema = {**schema, **schema.get("anyOf", [{}])[0]}
    if isinstance(schema.get("additionalProperties"), dict):
        return Message(
            "a table whose values are {each}", each=_allowed(schema["additionalProperties"])
        )
    if "enum" in schema:
        return Message("one of: {choices}", choices=", ".join(map(str, schema["enum"])))
    if schema.get("type") == "boolean":
        return Message("true or false")
    if "maximum" in schema:
        limits = {"low": schema["minimum"], "high": schema["maximum"]}
        if schema.get("fraction"):
            return Message("a fraction from {low:g} to {high:g} (write 7.5% as 0.075)", **limits)
        if schema["type"] == "integer":
            return Message("a whole number from {low:g} to {high:g}", **limits)
        return Message("a number from {low:g} to {high:g}", **limits)
    if schema.get("type") == "string":
        return Message("text of at most {length} characters", length=schema.get("maxLength", 200))
    return Message("a list or table of the documented form")
