"""Giving text the types that a JSON schema asks for, and saying plainly where it does not fit."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, TypeAlias

import yaml
from jsonschema import Draft202012Validator, ValidationError

from spantig.base.wording import suggestion
from spantig.formats.bundle import ROOT
from spantig.formats.sheets import as_key
from spantig.project.option_keys import with_option_keys

Schema: TypeAlias = dict[str, Any]
Keys: TypeAlias = tuple[str | int, ...]

_KINDS = {
    "array": "a list, such as [a, b]",
    "boolean": "true or false",
    "integer": "a whole number, with no separators",
    "number": "a number, with a point for decimals",
    "object": "keys with values, indented below it",
    "string": "text",
}
_BOUNDS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "more than",
    "exclusiveMaximum": "less than",
}


@cache
def load_schema(name: str) -> Schema:
    path = ROOT / f"workflow/schemas/{name}.schema.yaml"
    return with_option_keys(yaml.safe_load(path.read_bytes()))


def conform(given: dict[str, Any], schema: Schema) -> tuple[dict[str, Any], list[tuple[Keys, str]]]:
    """The values with their types and defaults, and each fault. What is at fault is left out."""
    values = _typed(given, schema)
    errors = list(Draft202012Validator(schema).iter_errors(values))
    faults = list(dict.fromkeys(fault for error in errors for fault in _explain(error)))
    for keys, _ in faults:
        _remove(values, keys)
    return _with_defaults(values, schema), faults


def _typed(value: Any, schema: Schema) -> Any:  # noqa: ANN401
    kind = schema.get("type")
    if kind == "object" and isinstance(value, dict):
        known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
        keyed = {as_key(str(key)) if known else str(key): item for key, item in value.items()}
        return {
            key: _typed(item, known.get(key, other))
            for key, item in keyed.items()
            if item is not None
        }
    if kind == "array":
        # Numbers are not split, since 2,500 would become 2 and 500.
        if isinstance(value, str) and schema["items"].get("format") == "word":
            value = re.findall(r"[^\s,;]+", value)
        return [
            _typed(item, schema["items"])
            for item in (value if isinstance(value, list) else [value])
        ]
    if not isinstance(value, str | int | float):
        return value
    if kind in ("integer", "number"):
        return _number(value)
    text = str(value).strip()
    if kind == "boolean":
        return {"true": True, "yes": True, "false": False, "no": False}.get(text.casefold(), text)
    return text.casefold() if "enum" in schema else text


def _number(value: str | float) -> str | float:
    for kind in (int, float):
        with suppress(ValueError):
            number = kind(str(value))
            if isinstance(number, int) or math.isfinite(number):
                return int(number) if number == int(number) else number
    return str(value)


def _explain(error: ValidationError) -> Iterator[tuple[Keys, str]]:
    keys, value = tuple(error.absolute_path), error.instance
    schema: Any = error.schema
    name = ".".join(key for key in keys if isinstance(key, str))
    prefix = f"{name}." if name else ""
    if "propertyNames" in error.schema_path:
        yield (
            (*keys, str(value)),
            f"{value!r} cannot be a name in {name}. Use {schema['description']}.",
        )
    elif error.validator == "additionalProperties" and isinstance(value, dict):
        for key in sorted(value.keys() - schema["properties"].keys()):
            yield (
                (*keys, key),
                f"{prefix + key!r} is not a key. {suggestion(key, schema['properties'])}",
            )
    elif error.validator == "required" and isinstance(value, dict):
        for key in (key for key in schema["required"] if key not in value):
            yield (
                (*keys, key),
                f"{prefix}{key} is missing. Give {schema['properties'][key]['description']}.",
            )
    else:
        yield keys, f"{name} cannot be {value!r}. {_remedy(str(error.validator), schema, value)}"


def _remedy(keyword: str, schema: Schema, value: object) -> str:
    if keyword == "enum":
        return suggestion(str(value), schema["enum"])
    if keyword == "type":
        return f"Give {_KINDS[schema['type']]}."
    if keyword in _BOUNDS:
        bounds = [
            f"{words} {schema[bound]:,}" for bound, words in _BOUNDS.items() if bound in schema
        ]
        return f"Give {' and '.join(bounds)}."
    if keyword == "uniqueItems":
        return "Give each value once."
    return f"Give {schema['description']}."


def _remove(values: dict[str, Any], keys: Keys) -> None:
    """A fault in a list takes the whole list."""
    for key, following in zip(keys, (*keys[1:], None), strict=True):
        if not isinstance(following, str):
            values.pop(str(key), None)
            return
        values = values.get(str(key), {})


def _with_defaults(values: dict[str, Any], schema: Schema) -> dict[str, Any]:
    """In the order of the schema, so that the order of the user's keys changes nothing."""
    if "properties" not in schema:
        other = schema["additionalProperties"]
        return {
            k: _with_defaults(v, other) if isinstance(v, dict) else v for k, v in values.items()
        }
    filled = {}
    for key, own in schema["properties"].items():
        if own.get("type") == "object":
            filled[key] = _with_defaults(values.get(key, own.get("default", {})), own)
        else:
            filled[key] = values.get(key, own.get("default"))
    return filled
