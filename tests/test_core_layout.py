"""Each folder of the core has its own namespace, and no type is defined twice in one.

Two types of one name are undefined behaviour, which neither the compiler nor the linker reports.
"""

import re
from collections import defaultdict

import pytest

NOT_CODE = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])+'""")
TOKEN = re.compile(
    r"""\bnamespace\s*(?P<namespace>[\w:]*)\s*\{
      | \b(?:struct|class|union|enum)\s+(?P<type>\w+)\s*(?:final\s*)?(?::[^:;{][^;{]*)?(?=\{)
      | \busing\s+(?P<alias>\w+)\s*=
      | (?P<brace>[{}])""",
    re.VERBOSE,
)


@pytest.fixture(scope="module")
def sources(root):
    core = root / "src/core"
    return {
        path.relative_to(core).as_posix(): NOT_CODE.sub("", path.read_text())
        for path in sorted(core.rglob("*.[ch]pp"))
    }


def types_in(code):
    """The full name of each type or alias that stands directly in a named namespace, or in none."""
    scopes = []  # None for a class or a function, and "" for an anonymous namespace
    for token in TOKEN.finditer(code):
        if token["brace"] == "}":
            scopes.pop()
        elif token.lastgroup in ("namespace", "brace"):
            scopes.append(token["namespace"])
        elif all(scopes):
            yield "::".join([*scopes, token[token.lastgroup]])


def clashes(sources):
    places = defaultdict(list)
    for name, code in sources.items():
        for full_name in types_in(code):
            places[full_name].append(name)
    return {full_name: names for full_name, names in places.items() if len(names) > 1}


def test_each_file_opens_the_namespace_of_its_folder(sources):
    for name, code in sources.items():
        folder = name.partition("/")[0]
        expected = "spantig" if folder == "base" else f"spantig::{folder}"
        opened = {token["namespace"] for token in TOKEN.finditer(code)} - {None, ""}
        assert opened == {expected}, name


def test_no_file_uses_a_whole_namespace(sources):
    """Not even a .cpp file, since those of a folder are compiled as one."""
    assert [name for name, code in sources.items() if re.search(r"using\s+namespace", code)] == []


def test_no_type_is_defined_twice(sources):
    assert clashes(sources) == {}


@pytest.mark.parametrize(
    ("planted", "is_clash"),
    [
        ("struct Tally { int size; };", True),
        ("template <class T> class Tally final : public a::Base<T> {};", True),
        ("enum class Tally : int { kOne };", True),
        ("using Tally = int;", True),
        ("struct Tally;", False),
        ("namespace { struct Tally {}; }", False),
        ("struct Outer { struct Tally {}; };", False),
    ],
)
def test_a_planted_clash_is_found(planted, is_clash):
    sources = {
        "first": "namespace spantig::refine { class Tally {}; }",
        "other folder": "namespace spantig::repeats { class Tally {}; }",
        "second": f"namespace spantig::refine {{ {planted} }}",
    }
    expected = {"spantig::refine::Tally": ["first", "second"]} if is_clash else {}
    assert clashes(sources) == expected
