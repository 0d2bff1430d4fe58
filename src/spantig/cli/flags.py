"""A stage's declared options as flags, and the flags as its keywords."""

from argparse import ArgumentParser, Namespace
from typing import Any

from spantig.options.declaration import Declared, Options, declared


def add_options(parser: ArgumentParser, options: type[Options]) -> None:
    add = parser.add_argument
    for option in declared(options).values():
        if option.about.heading:
            add = parser.add_argument_group(option.about.heading).add_argument
        flags = filter(None, [option.about.short_flag, option.flag])
        add(*flags, dest=option.name, help=_help(option).replace("%", "%%"), **_parsing(option))


def keywords(arguments: Namespace, options: type[Options]) -> dict[str, Any]:
    """A flag that was left out gives no keyword, so the function's default holds."""
    values = {name: getattr(arguments, name) for name in declared(options)}
    return {name: value for name, value in values.items() if value is not None}


def _parsing(option: Declared) -> dict[str, Any]:
    if option.value_type is bool:
        return {"action": "store_const", "const": not option.default}
    return {
        "action": "append" if option.repeatable else "store",
        "type": str if option.choices else option.value_type,
        "choices": option.choices or None,
        "metavar": option.about.metavar,
        "required": option.required,
    }


def _help(option: Declared) -> str:
    if option.value_type is bool:
        return f"do not {option.about.help}" if option.default else option.about.help
    notes = ["required"] * option.required + ["repeatable"] * option.repeatable
    if option.about.default_help:
        notes.append(f"default: {option.about.default_help}")
    elif isinstance(option.default, str | int | float):
        notes.append(f"default: {str(option.default).removesuffix('.0')}")
    return f"{option.about.help} ({'; '.join(notes)})" if notes else option.about.help
