"""The molecules in a sample: each replicon, its other forms, and a contaminant."""

import re
from dataclasses import dataclass, replace

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.base.errors import InputError, UsageError
from spantig.base.wording import suggestion
from spantig.formats.records import Genome
from spantig.simulate.run_model import RunModel
from spantig.simulate.statements import (
    MAX_COPY_NUMBER,
    Variant,
    parse_copy_number,
    parse_cut_site,
    parse_hairpin,
    parse_variant,
)

_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_INDEL_SHARE = 0.1  # of the differences between two strains
_MAX_NAMES_LISTED = 12


@dataclass(frozen=True)
class Form:
    """One kind of molecule. Its depth is `copy_number` times the run's coverage.

    `kind` is `reference`, `contaminant`, a variant's kind, or `prophage` for an excised circle.
    """

    name: str
    kind: str
    replicon: str
    sequence: bytes
    circular: bool
    copy_number: float
    gradient: float = 1.0
    origin: int = 0
    cut_site: int | None = None
    hairpins: tuple[bool, bool] = (False, False)


def draw_forms(
    genome: Genome, model: RunModel, random: np.random.Generator, contaminant: Genome | None = None
) -> list[Form]:
    """The genome's records, in their order, and then the other forms. A cell has one variant."""
    replicons = _replicons(genome, model)
    others: list[Form] = []
    left = dict.fromkeys(replicons, 1.0)
    for number, variant in enumerate(map(parse_variant, model.variant), 1):
        changed = _varied(variant, replicons, random)
        others += [
            replace(
                form,
                name=f"{form.replicon}.{form.kind}{number}",
                copy_number=form.copy_number * variant.share,
            )
            for form in changed
        ]
        for name in dict.fromkeys(form.replicon for form in changed):
            left[name] -= variant.share
            if left[name] < -1e-9:
                raise UsageError(
                    f"The variants of {name} have shares of over 1 in all. Lower them."
                )
    forms = [
        replace(form, copy_number=form.copy_number * max(0.0, left[name]))
        for name, form in replicons.items()
    ] + others
    bases = sum(form.copy_number * len(form.sequence) for form in forms)
    if not bases:
        raise UsageError("Every replicon has 0 copies. Raise a --copy-number.")
    if contaminant is not None:
        odds = model.contaminant_share / (1 - model.contaminant_share)
        copies = odds * bases / len(contaminant.bases)
        forms += [
            Form(f"contaminant.{name}", "contaminant", name, sequence, bool(circular), copies)
            for name, sequence, circular in zip(
                contaminant.names, contaminant, contaminant.circular, strict=True
            )
        ]
    if clash := replicons.keys() & {form.name for form in forms[len(replicons) :]}:
        raise InputError(genome.path, f"{min(clash)!r} is also the name of a form. Rename it")
    return forms


def _replicons(genome: Genome, model: RunModel) -> dict[str, Form]:
    longest = int(genome.lengths.max())
    replicons = {}
    for name, sequence, circular, copies in zip(
        genome.names, genome, genome.circular.tolist(), tagged_copies(genome), strict=True
    ):
        # Forks move at one speed, so a shorter replicon has less of a gradient.
        gradient = model.gradient ** (len(sequence) / longest)
        origin = 0 if circular else len(sequence) // 2
        replicons[name] = Form(
            name, "reference", name, sequence, circular, copies, gradient, origin
        )
    if model.origin is not None:
        name = genome.names[int(genome.lengths.argmax())]
        form = _find(replicons, name, f"--origin {model.origin}", model.origin + 1)
        replicons[name] = replace(form, origin=model.origin)
    for text in model.copy_number:
        name, copies = parse_copy_number(text)
        form = _find(replicons, name, f"--copy-number {text}")
        replicons[name] = replace(form, copy_number=copies)
    for text in model.cut_site:
        name, position = parse_cut_site(text)
        form = _find(replicons, name, f"--cut-site {text}", position + 1, circular=True)
        if form.cut_site is not None:
            raise UsageError(f"--cut-site names {name} twice. Give one place for each circle.")
        replicons[name] = replace(form, cut_site=position)
    for text in model.hairpin:
        name, left, right = parse_hairpin(text)
        form = _find(replicons, name, f"--hairpin {text}", circular=False)
        hairpins = left or form.hairpins[0], right or form.hairpins[1]
        replicons[name] = replace(form, hairpins=hairpins)
    return replicons


def tagged_copies(genome: Genome) -> list[float]:
    """From `copy_number=` in each header, or else from `depth=` over the longest record's."""
    if not genome.headers:
        return [1.0] * len(genome)

    def tag(record: int, key: str) -> float | None:
        if not (match := re.search(rf"\s{key}=(\S*)".encode(), genome.headers[record], re.I)):
            return None
        number = re.fullmatch(rb"(\d+\.?\d*|\.\d+)[xX]?", match[1])
        if not number or float(number[1]) > MAX_COPY_NUMBER:
            problem = f"the {key}= of {genome.names[record]!r} is not a number"
            raise InputError(genome.path, f"{problem} from 0 to {MAX_COPY_NUMBER:,}. Correct it")
        return float(number[1])

    unit = tag(int(genome.lengths.argmax()), "depth") or 1.0
    copies = []
    for record in range(len(genome)):
        if (number := tag(record, "copy_number")) is None:
            depth = tag(record, "depth")
            number = 1.0 if depth is None else depth / unit
        copies.append(number)
    return copies


def _find(
    replicons: dict[str, Form],
    name: str,
    option: str,
    min_length: int = 0,
    circular: bool | None = None,
) -> Form:
    if name not in replicons:
        few = len(replicons) <= _MAX_NAMES_LISTED
        remedy = suggestion(name, replicons) if few else "Use the first word of a header."
        raise UsageError(f"In {option}, {name!r} is not a record of the genome. {remedy}")
    form = replicons[name]
    if min_length > len(form.sequence):
        raise UsageError(
            f"In {option}, {name} has only {len(form.sequence):,} bases. Give a place inside it."
        )
    if circular not in (None, form.circular):
        wanted = "circular" if circular else "linear"
        raise UsageError(f"In {option}, {name} is not {wanted}. Check its header and --topology.")
    return form


def _varied(
    variant: Variant, replicons: dict[str, Form], random: np.random.Generator
) -> list[Form]:
    """The molecules by which a cell with this variant differs."""
    option, kind, start, end = f"--variant {variant.text}", variant.kind, variant.start, variant.end
    if variant.record is None:
        return [_diverged(form, variant.divergence, random) for form in replicons.values()]
    form = _find(replicons, variant.record, option, end, True if kind == "dimer" else None)
    if kind == "dimer":
        if form.cut_site is not None:  # cut at both its sites, it is two monomers
            return [replace(form, kind=kind)]
        doubled = replace(form, kind=kind, sequence=form.sequence * 2, gradient=1.0)
        return [replace(doubled, copy_number=form.copy_number / 2)]
    span = form.sequence[start:end]
    if kind == "inversion":
        return [_spliced(form, kind, start, end, reverse_complement(span))]
    if variant.target is not None:
        target = _find(replicons, variant.target, option, variant.position)
        return [_spliced(target, kind, variant.position, variant.position, span)]
    if len(span) == len(form.sequence):
        raise UsageError(f"In {option}, nothing is left of {form.name}. Give a shorter span.")
    without = _spliced(form, kind, start, end, b"")
    if kind == "deletion":
        return [without]
    return [without, Form(form.name, "prophage", form.name, span, True, form.copy_number)]


def _spliced(form: Form, kind: str, start: int, end: int, new: bytes) -> Form:
    sequence = form.sequence[:start] + new + form.sequence[end:]

    def moved(position: int) -> int:
        if start <= position < end:  # mirrored by an inversion, or lost
            position = start + (end - 1 - position if new else 0)
        elif position >= end:
            position += len(new) - (end - start)
        return min(position, len(sequence) - 1)

    cut_site = None if form.cut_site is None else moved(form.cut_site)
    return replace(form, kind=kind, sequence=sequence, origin=moved(form.origin), cut_site=cut_site)


def _diverged(form: Form, divergence: float, random: np.random.Generator) -> Form:
    """With substitutions, and insertions and deletions of one base."""
    bases = np.frombuffer(form.sequence, np.uint8).copy()
    places = random.choice(len(bases), random.binomial(len(bases), divergence), replace=False)
    places = places[(bases[places] != ord("N")) & (places > 0)]
    indels = random.binomial(len(places), _INDEL_SHARE / 2, 2)
    inserted, deleted, changed = np.split(places, np.cumsum(indels))
    codes = np.searchsorted(_LETTERS, bases[changed]) + random.integers(1, 4, len(changed))
    bases[changed] = _LETTERS[codes % 4]
    bases[deleted] = 0
    bases = np.insert(bases, inserted, random.choice(_LETTERS, len(inserted)))

    def moved(position: int) -> int:
        return position + int((inserted <= position).sum() - (deleted <= position).sum())

    cut_site = None if form.cut_site is None else moved(form.cut_site)
    sequence = bases[bases > 0].tobytes()
    return replace(
        form, kind="strain", sequence=sequence, origin=moved(form.origin), cut_site=cut_site
    )
