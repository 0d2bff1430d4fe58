"""The keyword, the docstring, the help and the docs of each option agree with its declaration."""

import inspect
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Annotated, Literal, get_args

import pytest
from interface import FUNCTIONS, parsers

import spantig
from spantig.cli import build_parser
from spantig.cli.arguments import Parser
from spantig.cli.flags import add_options, keywords
from spantig.formats.sequences import MAX_GENOME_BASES
from spantig.options import shared, simulate_reads
from spantig.options.declaration import Option, Options, declared
from spantig.project.option_keys import changed_options, with_option_keys
from spantig.project.schemas import conform
from spantig.simulate.statements import VARIANT_SYNTAX

# Each command's function and options, and the page that adds to its section of commands.md.
STAGES = {
    "repeats": ("find_repeats", "repeats.RepeatsOptions", None),
    "plan": ("plan_run", "plan.PlanOptions", "planning.md"),
    "trials": ("run_trials", "trials.TrialsOptions", "planning.md"),
    "assemble": ("assemble_reads", "assemble.AssembleOptions", None),
    "polish": ("polish_assembly", "polish.PolishOptions", "polishing.md"),
    "extend": ("extend_seeds", "extend.ExtendOptions", "extension.md"),
    "resolve": ("resolve_graph", "resolve.ResolveOptions", "resolution.md"),
    "audit": ("audit_assembly", "audit.AuditOptions", "audit.md"),
    "evaluate": ("evaluate_assemblies", "evaluate.EvaluateOptions", "evaluation.md"),
    "pdr": ("measure_pdr", "pdr.PdrOptions", "evaluation.md"),
    "refine": ("refine_draft", "refine.RefineOptions", "refinement.md"),
    "simulate genome": ("simulate_genome", "simulate_genome.GenomeOptions", None),
    "simulate reads": ("simulate_reads", "simulate_reads.ReadsOptions", "simulation.md"),
    "simulate pairs": ("simulate_pairs", "simulate_pairs.PairsOptions", None),
    "simulate cross": ("simulate_cross", "simulate_cross.CrossOptions", None),
}
PARSERS = {parser.prog: parser for parser in parsers()}
NO_OPTIONS = "threads", "scratch", "libraries", "reads"
OTHER_INPUTS = {"refine": ("graph",)}


def options_of(command):
    return declared(resolve_name(f"spantig.options.{STAGES[command][1]}"))


def test_every_public_function_is_a_stage():
    assert {own.__name__ for own in FUNCTIONS} == {name for name, _, _ in STAGES.values()}


@pytest.mark.parametrize("command", STAGES)
def test_the_keywords_are_the_declared_options(command):
    signature = inspect.signature(getattr(spantig, STAGES[command][0]))
    undeclared = *NO_OPTIONS, *OTHER_INPUTS.get(command, ())
    found = {
        name: (own.annotation, own.default)
        for name, own in signature.parameters.items()
        if own.kind is own.KEYWORD_ONLY and name not in undeclared
    }
    hints = resolve_name(f"spantig.options.{STAGES[command][1]}").__annotations__
    assert found == {
        name: (get_args(hints[name])[0], signature.empty if own.required else own.default)
        for name, own in options_of(command).items()
    }


@pytest.mark.parametrize("function", FUNCTIONS)
def test_the_docstring_explains_each_argument_and_the_result(function):
    arguments, returns = inspect.getdoc(function).split("\nArgs:\n")[1].split("\nReturns:\n")
    explained = re.findall(r"^    \**(\w+): \S", arguments, re.MULTILINE)
    assert (explained, bool(returns)) == (list(inspect.signature(function).parameters), True)


@pytest.mark.parametrize("command", STAGES)
def test_the_docs_give_each_flag_with_its_default(root, command):
    common, *sections = (root / "docs/commands.md").read_text().split("\n## ")
    text = "\n".join([common, *(own for own in sections if own.startswith(f"`spantig {command}"))])
    if page := STAGES[command][2]:
        text += (root / "docs" / page).read_text()
    options = options_of(command)
    if command == "simulate reads":
        options = options | declared(simulate_reads.RunOptions)

    # A row of a table stands alone, and so does a paragraph.
    passages = re.split(r"\n\n|\n(?=\|)", re.sub(r"(?<=\d),(?=\d{3})", "", text))
    for option in options.values():
        naming = [own for own in passages if re.search(rf"{option.flag}(?![\w-])", own)]
        assert naming, f"{option.flag} is not in the docs of {command}"
        if type(option.default) in (int, float, str) and not option.about.default_help:
            default = str(option.default).removesuffix(".0")
            pattern = rf"(?<![\w.]){re.escape(default)}(?!\w|\.\d)"
            assert any(re.search(pattern, own) for own in naming), f"{option.flag} is {default}"


@pytest.mark.parametrize("command", PARSERS)
def test_each_help_ends_with_examples_that_parse(command):
    ending = re.split(r"\nexamples?:\n", PARSERS[command].format_help())[1]
    for example in ending.splitlines():
        assert example.startswith(f"  {command} ")
        build_parser().parse_args(shlex.split(example)[1:])


@pytest.mark.parametrize("command", PARSERS)
def test_each_argument_has_more_help_than_its_default(command):
    arguments = (own for own in PARSERS[command]._actions if own.nargs != "A...")
    assert [own.dest for own in arguments if len(own.help.split("(default")[0].split()) < 5] == []


def test_what_the_declarations_cannot_import_agrees():
    variants = declared(simulate_reads.RunOptions)["variant"].about.help
    assert all(f"{kind}:{syntax}" in variants for kind, syntax in VARIANT_SYNTAX.items())
    assert shared.MAX_LENGTH == MAX_GENOME_BASES


@dataclass(frozen=True, kw_only=True)
class Toy(Options):
    min_share: Annotated[float, Option("a share, as 0.5 for 50%", "P", (0, 1))] = 1.0
    sides: Annotated[Sequence[Literal["left", "right"]], Option("a side", flag="--side")] = ()
    trim: Annotated[bool, Option("trim the ends")] = True


def test_a_declaration_gives_the_flags():
    parser = Parser()
    add_options(parser, Toy)
    given = parser.parse_args(shlex.split("--min-share 0.5 --side left --side right --no-trim"))
    assert keywords(given, Toy) == {"min_share": 0.5, "sides": ["left", "right"], "trim": False}
    assert keywords(parser.parse_args([]), Toy) == {}
    words = " ".join(parser.format_help().split())
    assert ("50% (default: 1)" in words, "do not trim the ends" in words) == (True, True)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"min_share": 2}, "--min-share cannot be 2"),
        ({"sides": ["up"]}, "--side cannot be 'up'"),
        ({"min_share": "1"}, "Give a number"),
        ({"sides": "left"}, "takes a list"),
    ],
)
def test_a_declaration_gives_the_checks(given, message):
    with pytest.raises(spantig.UsageError, match=message):
        Toy(**given)


def test_a_declaration_gives_the_config_keys(monkeypatch):
    monkeypatch.setattr(shared, "Toy", Toy, raising=False)
    marker = {"of": "shared.Toy", "defaults": True}
    schema = with_option_keys({"type": "object", "properties": {"$options": marker}})

    usual, faults = conform({"min_share": "2"}, schema)
    assert faults == [(("min_share",), "min_share cannot be 2. Give at least 0 and at most 1.")]
    assert (usual, changed_options(Toy, usual)) == ({"min_share": 1, "sides": [], "trim": True}, {})
    given, faults = conform({"sides": "Left right", "trim": "no"}, schema)
    assert (changed_options(Toy, given), faults) == (
        {"sides": ["left", "right"], "trim": False},
        [],
    )
