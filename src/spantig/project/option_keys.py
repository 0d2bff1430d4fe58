"""A stage's declared options as keys of the config."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from spantig.options.declaration import Declared, Options, declared

_MARKER = "$options"
_JSON_TYPES = {bool: "boolean", int: "integer", float: "number"}


def with_option_keys(schema: dict[str, Any]) -> dict[str, Any]:
    """Put the options in place of each `$options`, as config.schema.yaml describes at its top."""
    schema = {
        key: with_option_keys(own) if isinstance(own, dict) else own for key, own in schema.items()
    }
    if _MARKER not in schema:
        return schema
    marker = schema[_MARKER]
    options = {
        name: _schema(option, with_default=marker.get("defaults", False))
        for name, option in declared(resolve_name(f"spantig.options.{marker['of']}")).items()
        if name not in marker.get("except", [])
    }
    keys = (name for key in schema for name in (options if key == _MARKER else [key]))
    return {key: options.get(key, {}) | schema.get(key, {}) for key in keys}


def changed_options(options: type[Options], section: Mapping[str, Any]) -> dict[str, Any]:
    """Those to which a section of the config gives another value than their default."""
    return {
        name: section[name]
        for name, option in declared(options).items()
        if section.get(name) not in (None, _default(option))
    }


def _schema(option: Declared, *, with_default: bool) -> dict[str, Any]:
    schema: dict[str, Any] = {"type": _JSON_TYPES.get(option.value_type, "string")}
    if option.choices:
        schema |= {"enum": list(option.choices), "format": "word"}
    if option.about.limits:
        schema["minimum"], schema["maximum"] = option.about.limits
    if option.repeatable:
        schema = {"type": "array", "items": schema}
    if with_default and not option.required and option.default is not None:
        schema["default"] = _default(option)
    return {"description": option.about.help, **schema}


def _default(option: Declared) -> object:
    """As it would be read from the config, where 1.0 becomes 1."""
    value = option.default
    if option.repeatable:
        return list(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
