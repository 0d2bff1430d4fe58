"""config.yaml, with whatever the command line overrides."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from spantig.base.errors import InputError
from spantig.formats.sheets import as_key
from spantig.formats.text import read_text
from spantig.project.faults import Faults, Place
from spantig.project.schemas import Keys, conform, load_schema
from spantig.project.yaml_text import YamlError, YamlText

CONFIG = "config/config.yaml"
_OVERRIDES = Place("--config or --configfile")


@dataclass(frozen=True)
class Settings:
    """`values` has every key of the schema. One that was at fault has its default."""

    values: dict[str, Any]
    places: dict[Keys, Place]
    readable: bool

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401
        return self.values[key]

    @property
    def results(self) -> Path:
        """Relative if it is in the project, since Snakemake files its records by path."""
        folder = Path(os.path.abspath(os.path.expanduser(self["results"])))  # noqa: PTH100, PTH111
        return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder

    def place(self, *keys: str | int) -> Place:
        """Where a key was set, or else the nearest section that holds it."""
        path = tuple(as_key(key) for key in keys if isinstance(key, str))
        known = (path[:size] for size in range(len(path), 0, -1))
        return next((self.places[start] for start in known if start in self.places), Place(CONFIG))


def load_settings(overrides: Mapping[str, Any], faults: Faults) -> Settings:
    places: dict[Keys, Place] = {}
    given = _read(places, faults) if Path(CONFIG).exists() or not overrides else {}
    readable, given = given is not None, given or {}
    _override(given, overrides, (), places)
    values, problems = conform(given, load_schema("config"))
    settings = Settings(values, places, readable)
    for keys, problem in problems:
        faults.add(settings.place(*keys), problem)
    return settings


def _read(places: dict[Keys, Place], faults: Faults) -> dict[str, Any] | None:
    """Every scalar stays text until the schema types it, so that 007 and `no` survive."""

    def plain(node: yaml.Node, keys: Keys) -> object:
        if isinstance(node, yaml.SequenceNode):
            return [plain(item, keys) for item in node.value]
        if not isinstance(node, yaml.MappingNode):
            return None if node.tag.endswith(":null") else text.text_of(node)
        shared: dict[str, object] = {}
        own: dict[str, object] = {}
        for key, value in node.value:
            name, place = text.text_of(key), Place(CONFIG, text.line_of(key))
            if name == "<<" and isinstance(anchored := plain(value, keys), dict):
                shared |= anchored
                continue
            path = (*keys, as_key(name))
            if twin := next((other for other in own if as_key(other) == as_key(name)), None):
                faults.add(place, f"{twin!r} is also on line {places[path].line}. Keep one")
            places[path] = place
            own[name] = plain(value, path)
        return shared | own

    try:
        text = YamlText(read_text(CONFIG))
        document = text.compose()
        given = {} if document is None else plain(document, ())
    except InputError as error:
        faults.add(Place(CONFIG), error.problem)
    except YamlError as error:
        faults.add(Place(CONFIG, error.line), error.problem)
    except RecursionError:
        faults.add(Place(CONFIG), "this is not YAML (an alias holds itself). Write its value out")
    else:
        if isinstance(given, dict):
            return given
        faults.add(Place(CONFIG), "there are no keys. Write each setting as `key: value`")
    return None


def _override(
    given: dict[str, Any], overrides: Mapping[str, Any], keys: Keys, places: dict[Keys, Place]
) -> None:
    for key, value in overrides.items():
        name = next((own for own in given if as_key(own) == as_key(str(key))), str(key))
        path = (*keys, as_key(name))
        if isinstance(value, Mapping):
            if not isinstance(given.get(name), dict):
                given[name], places[path] = {}, _OVERRIDES
            _override(given[name], value, path, places)
        else:
            given[name], places[path] = value, _OVERRIDES
