"""What users can rely on, as one line for each fact. Run this file to print them all."""

import argparse
import dataclasses
import inspect
import json
import tempfile
import typing
from pathlib import Path

import spantig
from spantig.cli import build_parser
from spantig.project.schemas import load_schema

FUNCTIONS = [own for name in spantig.__all__ if inspect.isfunction(own := getattr(spantig, name))]
_SCHEMAS = ("config", "samples", "reads", "pairs", "assemblies", "progeny")


def parsers(parser=None):
    """That of `spantig`, and of each command below it."""
    parser = parser or build_parser()
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from parsers(command)


def flags():
    for parser in parsers():
        positionals = [own for own in parser._actions if not own.option_strings]
        for number, own in enumerate(positionals, 1):
            count = {"+": "...", "?": ", optional"}.get(own.nargs, "")
            yield f"{parser.prog}: argument {number} is {own.metavar}{count}"
            if own.nargs == "?":  # what may be left out may still be given
                yield f"{parser.prog}: argument {number} is {own.metavar}"
        for own in parser._actions:
            for flag in own.option_strings:
                yield from (f"{parser.prog} {flag}{value}" for value in _values(own))
        if folder := parser.get_default("output"):
            yield f"{parser.prog}: writes to {folder}"


def _values(action):
    kinds = action.choices or [{int: "INTEGER", float: "NUMBER"}.get(action.type, "TEXT")]
    count = 1 if action.nargs in (None, "+") else action.nargs
    more = ", repeatable" * isinstance(action, argparse._AppendAction)
    more += ", required" * action.required
    return [f" {kind}" * count + more for kind in kinds]


def config_keys():
    def keys(path, schema):
        for name, own in schema.get("properties", {}).items():
            one = own.get("items", own)
            kind = ("list of " if "items" in own else "") + one.get("type", "any")
            yield f"{path}{name}: {kind}"
            yield from (f"{path}{name}: may be {choice}" for choice in one.get("enum", []))
            if "default" in own:
                yield f"{path}{name}: default {json.dumps(own['default'])}"
            yield from keys(f"{path}{name}.", own)
        if named := schema.get("additionalProperties"):
            yield from keys(f"{path}NAME.", named)

    for name in _SCHEMAS:
        yield from keys(f"{name} ", load_schema(name))


def python_names():
    for name in spantig.__all__:
        own = getattr(spantig, name)
        yield f"spantig.{name}"
        if dataclasses.is_dataclass(own):
            yield from _record(own)
        elif own in FUNCTIONS or own is spantig.InputError:
            yield from _arguments(own)
        if inspect.isclass(own) and issubclass(own, Exception):
            yield from (f"{name} is a {base.__name__}" for base in own.__bases__)


def _record(record):
    """Its fields in order, its properties, and those of the records within it."""
    yield from _arguments(record)
    properties = inspect.getmembers(record, lambda own: isinstance(own, property))
    yield from (f"{record.__name__}.{name}" for name, _ in properties)
    for field in dataclasses.fields(record):
        for inner in (field.type, *typing.get_args(field.type)):
            if dataclasses.is_dataclass(inner):
                yield from _record(inner)


def _arguments(function):
    for number, own in enumerate(inspect.signature(function).parameters.values(), 1):
        place = {own.KEYWORD_ONLY: "", own.VAR_KEYWORD: "**"}.get(own.kind, f"{number}: ")
        default = "" if own.default is own.empty else f"={own.default!r}"
        yield f"{function.__name__}({place}{own.name}{default})"
        if default and own.kind is own.POSITIONAL_OR_KEYWORD:  # it may still be given
            yield f"{function.__name__}({place}{own.name})"


def summary_keys():
    """From a run of each stage on a few kilobases."""
    with tempfile.TemporaryDirectory() as scratch:
        _run_each_stage(Path(scratch))
        for path in sorted(Path(scratch).glob("*/summary.json")):
            summary = json.loads(path.read_bytes())
            inner = (f"{part}.{key}" for part in ("parameters", "inputs") for key in summary[part])
            yield from (f"{path.parent.name}/summary.json {key}" for key in (*summary, *inner))


def _run_each_stage(at):
    genome, reads = at / "simulate_genome/genome.fasta", at / "simulate_reads/reads.fasta"
    pairs = [spantig.PairLibrary(*(at / f"simulate_pairs/reads_{n}.fastq.gz" for n in (1, 2)))]
    long = {"read_length": 500, "coverage": 20}
    spantig.simulate_genome(genome.parent, length=3000)
    spantig.simulate_reads(genome, reads.parent, **long)
    spantig.simulate_pairs(
        genome, at / "simulate_pairs", read_length=100, coverage=40, insert_size=300
    )
    spantig.simulate_cross(genome, at / "simulate_cross", progeny=1)
    spantig.find_repeats(genome, at / "repeats")
    spantig.plan_run(genome, at / "plan", **long)
    spantig.run_trials(genome, at / "trials", read_length=500, replicates=1)
    spantig.assemble_reads(reads, at / "assemble")
    spantig.audit_assembly(genome, reads, at / "audit")
    spantig.polish_assembly(genome, reads, at / "polish")
    spantig.measure_pdr(genome, genome, at / "pdr")
    spantig.evaluate_assemblies(genome, at / "evaluate")
    spantig.resolve_graph(None, at / "resolve", libraries=pairs)
    (at / "seed.fa").write_text(">seed\n" + "".join(genome.read_text().splitlines()[1:])[:600])
    spantig.extend_seeds(at / "seed.fa", at / "extend", libraries=pairs, max_length=700)
    spantig.refine_draft(genome, _write_cross(at / "cross.vcf", genome), at / "refine")


def _write_cross(path, genome):
    bases, progeny = "".join(genome.read_text().splitlines()[1:]), range(20)
    header = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", *progeny]
    depths = ["5,0" if number % 2 else "0,5" for number in progeny]
    rows = [
        ["genome", at + 1, ".", bases[at], "AC"[bases[at] == "A"], ".", ".", ".", "AD", *depths]
        for at in range(100, len(bases), 100)
    ]
    lines = [
        "##fileformat=VCFv4.2",
        f"##contig=<ID=genome,length={len(bases)}>",
        '##FORMAT=<ID=AD,Number=R,Type=Integer,Description="Allele depths">',
        *("\t".join(map(str, row)) for row in (header, *rows)),
    ]
    path.write_text("\n".join(lines) + "\n")
    return path


PARTS = (flags, config_keys, python_names, summary_keys)

if __name__ == "__main__":
    for part in PARTS:
        print(f"\n[{part.__name__}]", *dict.fromkeys(part()), sep="\n")
