import gzip
import re
import shutil

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from spantig.project.names import FOLDER, folder_for
from spantig.project.needs import MAX_TRIES, assembler_needs, needs, threads_by_size
from spantig.project.schemas import load_schema

from projects import ODD_NAME

SCHEMAS = ["config", "samples", "reads", "pairs", "assemblies", "progeny"]
CONFIG = """title: Café 007
seed: 5
simulations:
  007:
    read_length: [100]
    coverage: 2.5
    error_rate: 1e-3
"""
GENOME = {"sample": "a", "reference": "g.fa"}


@pytest.fixture
def simple(project):
    project.touch("g.fa", "r1.fq", "r2.fq", "x/g.fa")
    project.sheet("samples", GENOME)
    return project


def assert_faults(lines, *patterns):
    assert len(lines) == len(patterns), lines
    for line, pattern in zip(lines, patterns, strict=True):
        assert re.search(pattern, line), line


@pytest.mark.parametrize("name", SCHEMAS)
def test_the_manual_explains_every_key_of_a_valid_schema(root, name):
    def keys(schema):
        for key, own in schema.get("properties", {}).items():
            yield from keys(own) if "properties" in own else [key]
            yield from keys(own.get("additionalProperties") or {})

    Draft202012Validator.check_schema(load_schema(name))
    named = set(
        re.findall(
            r"\w+", " ".join(re.findall(r"`(.*?)`", (root / "config/README.md").read_text()))
        )
    )
    # The keys that come from a stage's options are explained with their commands.
    own = yaml.safe_load((root / f"workflow/schemas/{name}.schema.yaml").read_bytes())
    assert set(keys(own)) - named - {"$options"} == set()


@pytest.mark.parametrize(
    "content",
    [
        *(CONFIG.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        CONFIG.replace("\n", " \r\n\r\n").encode(),
        *(
            re.sub(
                r"(?m)(?<=:) |^ +|$", lambda own, odd=odd: odd * max(1, len(own[0])), CONFIG
            ).encode()
            for odd in "\xa0\u202f\u3000"
        ),
        CONFIG.replace("seed", "\u200bseed").encode(),
        CONFIG.replace("seed", "Seed ").replace("read_length", "READ-LENGTH").encode(),
        CONFIG.replace("seed: 5", "seed: '5'\nncbi:\nplan: ~").encode(),
    ],
)
def test_each_form_reads_as_the_clean_config(simple, content):
    (simple / "config/config.yaml").write_bytes(content)
    loaded, faults = simple.load()
    simulation = loaded.settings["simulations"]["007"]
    assert (faults, loaded.settings["title"], loaded.settings["seed"]) == ([], "Café 007", 5)
    assert [simulation[key] for key in ("read_length", "coverage", "error_rate")] == [
        [100],
        [2.5],
        [0.001],
    ]


@pytest.mark.parametrize("quote", ["", "'", '"'])
def test_a_no_break_space_inside_a_value_stays(simple, quote):
    (simple / "config/config.yaml").write_text(f"title:\xa0{quote}a\xa0b{quote}\xa0# note")
    assert simple.load()[0].settings["title"] == "a\xa0b"


def test_the_command_line_overrides_one_key_and_keeps_its_neighbours(simple):
    (simple / "config/config.yaml").write_text(CONFIG)
    loaded, faults = simple.load({"simulations": {"007": {"coverage": ["10", "20"]}}, "sead": 1})
    assert loaded.settings["simulations"]["007"]["coverage"] == [10, 20]
    assert loaded.settings["simulations"]["007"]["read_length"] == [100]
    assert_faults(faults, "^--config.*'sead' is not a key. Did you mean 'seed'")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("seed: 1\n\ttitle: x", "line 2: this is not YAML"),
        ("seed:5\n\n# note\ntitle: x", "line 1: .*no colon with a space"),
        ("title: x\nseed\uff1a5\n\nplan: {}", "line 2: .*no colon with a space"),
        ("title: x\n  seed: 5", "line 2: this is not YAML"),
        ('title: "x\nseed: 5\n', "line 1: .*quote is never closed"),
        ("plan:\n  read_length: [500\n\nseed: 5", r"line 2: .*\[ is never closed"),
        ("seed: 5\ntitle: a\vb", r"line 2: .*U\+000B"),
        ("# a\u2028# b\nsead: 5", "line 2: 'sead'"),
        ("title: x\nseed:\xa0yes\nplan: {}", "line 2: seed cannot be 'yes'"),
        ("just words", "there are no keys"),
        ("a: &a [*a]", "not YAML"),
        ("seed: 1\nSeed: 2", "line 2: 'seed' is also on line 1"),
        ("format: 2", "format cannot be 2. Give 1"),
        ("seed: yes", "seed cannot be 'yes'. Give a whole number"),
        ("assemble: spantig", "assemble cannot be 'spantig'. Give keys"),
        ("assemble:\n  assemblers: spantig, hifiasn", "line 2: 'hifiasn'.*Did you mean 'hifiasm'"),
        ("assemble:\n  options:\n    spades: -k '21", "line 3:.*never closed"),
        ("assemble:\n  rules: mine.smk", "'mine.smk' is not a file"),
        ("plan: {success: 1}", "more than 0.5 and less than 1"),
        ("results: g.fa/out", "g.fa is not a folder"),
        ("sheets: {samples: ''}", "sheets.samples cannot be ''"),
        ("results: a{b}", "no braces"),
        ("sheets: {reads: none.tsv}", "none.tsv: cannot be read"),
        ("simulations:\n  s:\n    coverage: 1", "line 2: simulations.s.read_length is missing"),
        ("simulations: {s: {coverage: 1, read_length: [2,500]}}", "cannot be 2. Give at least 20"),
        ("simulations: {s: {coverage: nan, read_length: 99}}", "cannot be 'nan'"),
        ("simulations: {s: {coverage: [1, 1.0], read_length: 99}}", "each value once"),
        ("simulations: {a/b: {coverage: 1, read_length: 99}}", "'a/b' cannot be a name"),
        ("simulations: {s: 5}", "simulations.s cannot be '5'"),
        (
            "simulations: {s: {coverage: 1, read_length: 99, error_mix: {deletion: 0}}}",
            "share is 0",
        ),
    ],
)
def test_a_fault_in_the_config_has_its_cause(simple, text, fault):
    (simple / "config/config.yaml").write_text(text)
    assert_faults(simple.load()[1], fault)


@pytest.mark.parametrize(
    ("kind", "rows", "fault"),
    [
        ("samples", [GENOME | {"topolgy": "linear"}], "line 1: 'topolgy'.*Did you mean 'topology'"),
        ("samples", [GENOME | {"topology": "round"}], "line 2:.*Use circular or linear"),
        ("samples", [GENOME | {"molecules": "1,5"}], "whole number"),
        ("samples", [GENOME | {"": "stray"}], "'stray' is under no column"),
        ("samples", [GENOME | {"reference": "NA"}], "'NA' does not exist.*leave the cell empty"),
        ("samples", [GENOME | {"reference": "x"}], "is not a file"),
        ("samples", [GENOME | {"reference": "a{b}.fa"}], "braces"),
        ("samples", [GENOME | {"reference": "U00096 U00096"}], "accession twice"),
        ("samples", [GENOME | {"simulate": "deep"}], "'deep' is not among"),
        ("samples", [GENOME, {"reference": "g.fa"}], "line 3: sample is missing"),
        ("samples", [GENOME, {"sample": "b"}], "line 3: 'b' has no input"),
        ("samples", [GENOME, GENOME | {"sample": "#2"}], "line 3: '#2' starts with #"),
        ("samples", [GENOME, GENOME], "line 3: the name 'a' is also in.*line 2"),
        ("samples", [GENOME, GENOME | {"sample": "A"}], "'A' would share a folder with 'a'"),
        ("samples", [{"sample": ""}], "no samples"),
        ("reads", [{"sample": "a", "platform": "exact"}], "the column 'reads' is missing"),
        ("reads", [{"sample": "a", "reads": "r9.fq"}], "'r9.fq' does not exist"),
        ("reads", [{"sample": "b", "reads": "r1.fq", "platform": "exact"}], "'b' is not in"),
        ("reads", [{"sample": "a", "reads": "", "platform": "exact"}], "reads is missing"),
        ("reads", [{"sample": "a", "reads": "r1.fq", "platform": "hifi"}], "pacbio-hifi"),
        ("reads", [{"sample": "a", "reads": "r1.fq", "platform": "exact"}] * 2, "line 3:.*twice"),
        (
            "reads",
            [{"sample": "a", "reads": "r1.fq", "platform": "exact", "library": "given"}],
            "spantig uses",
        ),
        ("pairs", [{"sample": "a", "r1": "r1.fq"}], "has r1. Give r1 and r2; or interleaved"),
        ("pairs", [{"sample": "a", "r1": "r1.fq", "r2": "./r1.fq"}], "twice"),
        (
            "pairs",
            [{"sample": "a", "interleaved": f"r{n}.fq", "insert_size": 300 * n} for n in (1, 2)],
            "line 3:.*another insert_size on line 2",
        ),
        ("progeny", [{"sample": "a", "progeny": "1", "r1": "r1.fq"}], "progeny but no draft"),
    ],
)
def test_a_fault_in_a_sheet_has_its_row_and_cause(simple, kind, rows, fault):
    simple.sheet(kind, *rows)
    assert_faults(simple.load()[1], fault)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ({"cross": "c"}, "no reference to cross"),
        ({"reference": "r1.fq", "cross": "cc"}, "'cc' is not among the config's crosses"),
        ({"reference": "r1.fq", "cross": "lost"}, "snps 'none.tsv' does not exist"),
        ({"variants": "r1.fq"}, "has variants but no draft"),
        ({"reference": "r1.fq", "variants": "r1.fq", "cross": "c"}, "has variants and a cross"),
    ],
)
def test_a_cross_needs_one_source_and_a_draft(simple, row, fault):
    simple.configure(crosses={"c": {"progeny": 2}, "lost": {"snps": "none.tsv"}})
    simple.sheet("samples", {"sample": "a", **row})
    assert_faults(simple.load()[1], fault)


@pytest.mark.parametrize(("content", "fault"), [("", "is empty"), ("hello", "is not FASTA")])
def test_a_file_is_glanced_at(simple, content, fault):
    (simple / "g.fa").write_text(content)
    assert_faults(simple.load()[1], f"'g.fa' {fault}")


def test_a_row_that_was_sorted_past_the_header_is_a_fault(simple):
    (simple / "config/samples.tsv").write_text("Mine, 2026\n007,g.fa\nsample,reference\nz,g.fa\n")
    assert_faults(simple.load()[1], "line 2: this row is above the header")


def test_names_stay_text_and_own_columns_are_left_alone(simple):
    names = ["001", "1e5", "NA", "strain A", ODD_NAME, "../..", "大腸菌", "=1+1", "{x}"]
    simple.sheet(
        "samples", *(GENOME | {"sample": name, "# owner": "x", "notes": "y"} for name in names)
    )
    loaded, faults = simple.load()
    assert (faults, [sample.name for sample in loaded.samples.values()]) == ([], names)
    assert list(loaded.samples)[:4] == ["001", "1e5", "NA", "strain_A"]


@given(st.text(min_size=1, max_size=300))
def test_any_name_has_a_plain_folder(name):
    assert re.fullmatch(FOLDER, folder_for(name))
    assert len(folder_for(name)) < 100


def test_a_sweep_is_every_combination(simple):
    lists = {
        "read_length": [100, 200],
        "coverage": [5],
        "error_rate": [0, 0.04],
        "replicate": [1, 3],
    }
    simple.configure(
        seed=10,
        simulations={
            "s": lists | {"error_mix": {"substitution": 2, "insertion": 1, "deletion": 1}}
        },
    )
    simple.sheet("samples", GENOME | {"simulate": "s", "assemblers": "hifiasm; Spantig"})
    read_sets = simple.load()[0].samples["a"].read_sets
    assert len(read_sets) == 8
    rates = {"substitution_rate": 0.02, "insertion_rate": 0.01, "deletion_rate": 0.01}
    noisy = read_sets["s-L200-C5-E0.04-R3"]
    assert noisy.simulation == {"read_length": 200, "coverage": 5, **rates, "seed": 12}
    assert (noisy.assemblers, read_sets["s-L100-C5-E0-R1"].assemblers) == (
        ["spantig"],
        ["hifiasm", "spantig"],
    )


def test_each_input_finds_its_place(simple):
    simple.configure(assemble={"assemblers": ["spades", "hifiasm"]})
    simple.sheet(
        "samples", {"sample": "a", "reference": "nc_010079.1, GCF_000005845.2", "seeds": "g.fa"}
    )
    simple.sheet(
        "reads", *({"sample": "a", "reads": f"r{n}.fq", "platform": "Nanopore"} for n in "12")
    )
    simple.sheet(
        "pairs",
        {"sample": "a", "r1": "r1.fq", "r2": "r2.fq"},
        {"sample": "a", "library": "long jump", "interleaved": "r1.fq"},
    )
    simple.sheet(
        "assemblies", *({"sample": "a", "assembly": path} for path in ("g.fa", "x/g.fa", "r1.fq"))
    )
    loaded, faults = simple.load()
    sample = loaded.samples["a"]
    assert (faults, sample.accessions) == ([], ["NC_010079.1", "GCF_000005845.2"])
    assert sample.libraries["nanopore"].files == [["r1.fq"], ["r2.fq"]]
    assert sample.read_sets["pairs"].libraries == ["pairs", "long_jump"]
    assert [assembly.name for assembly in sample.assemblies.values()] == ["g.fa", "x/g.fa", "r1.fq"]
    assert [run.assembler for run in loaded.runs() if run.read_set != "given"] == [
        "spades",
        "extended",
    ]
    assert_faults(loaded.warnings, "takes the nanopore reads of 'a'")


def test_needs_grow_with_the_input_and_with_each_try(tmp_path):
    (tmp_path / "plain").write_bytes(bytes(3_000_000))
    (tmp_path / "packed").write_bytes(gzip.compress(bytes(3_000_000), compresslevel=0))
    memory = needs(mem_mb=(100, 10), minutes=(1, 1))["mem_mb"]
    asked = [memory(None, [tmp_path / name], 1) for name in ("missing", "plain", "packed")]
    assert asked == [100, 130, 221]
    assert [memory(None, [tmp_path / "plain"], attempt) for attempt in (2, 3)] == [260, 520]
    assert threads_by_size(max_threads=8, megabytes_each=2)(None, [tmp_path / "plain"]) == 2
    last = assembler_needs(mem_mb=(9000, 1), minutes=(60, 1))
    assert last["mem_mb"](None, [], MAX_TRIES + 1) < 9000
    assert [last["tries_left"](None, attempt) for attempt in (MAX_TRIES, MAX_TRIES + 1)] == [1, 0]


def test_init_writes_a_project_with_no_fault_and_overwrites_nothing(project, spantig_command):
    shutil.rmtree(project.folder)
    assert spantig_command("init", project.folder)[0] == 0
    loaded, faults = project.load()
    assert (faults, loaded.warnings, len(list(loaded.runs()))) == ([], [], 18)
    assert loaded.settings["assemble"]["start"] == "gene"

    (project / "config/samples.tsv").write_text("mine")
    status, _, message = spantig_command("init", project.folder)
    assert (status, "is there already" in message) == (2, True)
    assert (project / "config/samples.tsv").read_text() == "mine"


def test_a_stored_project_starts_its_circles_as_before(simple):
    assert simple.load()[0].settings["assemble"]["start"] == "first"


def test_every_outside_tool_has_one_exact_version(root):
    pins = [
        pin
        for path in root.glob("envs/*.yaml")
        if path.stem != "spantig"
        for pin in yaml.safe_load(path.read_text())["dependencies"]
    ]
    assert all(re.fullmatch(r"[\w-]+=\d+(\.\d+)+", pin) for pin in pins)
    assert len(set(pins)) == len({pin.split("=")[0] for pin in pins}) >= 9


def test_pairs_are_real_or_simulated_and_seeds_need_some(simple):
    library = {"read_length": 100, "coverage": 30, "insert_size": 400}
    simple.configure(pair_simulations={"short": library, "long": library})
    simple.sheet("samples", {"sample": "a", "reference": "g.fa", "simulate": "long short"})
    loaded, faults = simple.load()
    seeds = [own.simulation["seed"] for own in loaded.samples["a"].libraries.values()]
    assert (faults, seeds, loaded.samples["a"].files()) == ([], [1, 2], ["g.fa"])

    simple.sheet(
        "samples",
        {"sample": "a", "reference": "g.fa", "simulate": "short"},
        {"sample": "b", "seeds": "g.fa"},
        {"sample": "c", "reference": "g.fa", "simulate": "shrot"},
    )
    simple.sheet("pairs", {"sample": "a", "r1": "r1.fq", "r2": "r2.fq"})
    assert_faults(simple.load()[1], "real and simulated", "seeds but no pairs", "'short'")


def test_an_assembly_to_polish_needs_reads(project):
    project.touch("old.fa")
    project.sheet("samples", {"sample": "a"})
    project.sheet("assemblies", {"sample": "a", "assembly": "old.fa", "polish": "yes"})
    assert "has an assembly to polish, but no reads" in project.load()[1][0]
