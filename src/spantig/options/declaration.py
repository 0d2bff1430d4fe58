"""How an option is declared: as a field of its stage's `Options`.

    gap_length: Annotated[int, Option("the number of Ns in a gap", "N", (1, 1000))] = 50

That is the flag `--gap-length` with its help, the config key `gap_length` with its schema, and the
check of its value. A `Literal` gives choices, a `Sequence` a repeatable flag, and `bool` a switch.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, MISSING, Field, dataclass, fields
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, Union, get_args, get_origin

from spantig.base.errors import UsageError
from spantig.options.checks import check_choice, check_number, check_range


@dataclass(frozen=True)
class Option:
    """What a field's name, type and default do not say."""

    help: str  # a whole thought, for someone who has no other page open
    metavar: str | None = None
    limits: tuple[float, float] | None = None
    _: KW_ONLY
    check: Callable[[Any], None] | None = None  # for what `limits` cannot say
    default_help: str = ""  # the default in words, where its value says too little
    short_flag: str = ""
    flag: str = ""  # where it does not follow from the field's name
    heading: str = ""  # starts a section of the help


@dataclass(frozen=True)
class Declared:
    """A field of `Options`, taken apart."""

    name: str
    about: Option
    default: Any
    value_type: Any  # of one value: bool, int, float, str or a Literal
    repeatable: bool

    @classmethod
    def from_field(cls, field: "Field[Any]") -> Self:
        hint, about = get_args(field.type)
        if repeatable := get_origin(hint) is Sequence:
            (hint,) = get_args(hint)
        if get_origin(hint) in (Union, UnionType):
            types = [own for own in get_args(hint) if own is not NoneType]
            hint = types[0] if len(types) == 1 else str
        return cls(field.name, about, field.default, hint, repeatable)

    @property
    def flag(self) -> str:
        """A switch that is on by default has a flag that turns it off."""
        prefix = "--no-" if self.default is True else "--"
        return self.about.flag or prefix + self.name.replace("_", "-")

    @property
    def required(self) -> bool:
        return self.default is MISSING

    @property
    def choices(self) -> tuple[str, ...]:
        return get_args(self.value_type) if get_origin(self.value_type) is Literal else ()

    def check(self, given: Any) -> None:  # noqa: ANN401
        limits, check = self.about.limits, self.about.check
        if (given is None and self.default is None) or not (self.choices or limits or check):
            return
        if self.repeatable and isinstance(given, str):
            raise UsageError(f"{self.name} takes a list, such as [{given!r}].")
        for value in given if self.repeatable else [given]:
            if self.value_type in (int, float):
                check_number(self.flag, value)
            if self.choices:
                check_choice(self.flag, value, self.value_type)
            if limits:
                check_range(self.flag, value, *limits)
            if check:
                check(value)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of a stage. A value that cannot work raises `UsageError`."""

    def __post_init__(self) -> None:
        for name, option in declared(type(self)).items():
            option.check(getattr(self, name))

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """From the `locals()` of a stage's function, which has a keyword for each option."""
        return cls(**{name: arguments[name] for name in declared(cls)})

    @classmethod
    def check(cls, arguments: Mapping[str, Any]) -> None:
        """As `among`, for a function that goes on with its own keywords."""
        cls.among(arguments)


def declared(options: type[Options]) -> dict[str, Declared]:
    annotated = (field for field in fields(options) if get_origin(field.type) is Annotated)
    return {field.name: Declared.from_field(field) for field in annotated}
