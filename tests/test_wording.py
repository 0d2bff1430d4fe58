import pytest

from spantig.base.wording import size_of
from spantig.report.findings import Assembly


@pytest.mark.parametrize(
    ("bases", "words"),
    [
        (80, "80 bases"),
        (100_000, "100 kb"),
        (381_200, "381 kb"),
        (999_700, "1 Mb"),
        (78_640_000, "78.6 Mb"),
        (1.234e12, "1,230 Gb"),
    ],
)
def test_a_size_has_the_unit_that_suits_it(bases, words):
    assert size_of(bases) == words


@pytest.mark.parametrize(
    ("title", "key", "headline"),
    [
        ("cross, refined", "a/_cross/refined", "cross, refined: 2 contigs; N50 900."),
        ("cross, draft", "a/_cross/draft", "cross, draft: given. 2 contigs; N50 900."),
        ("seeds", "a/_extend/extended", "seeds: extended. 2 contigs; N50 900."),
    ],
)
def test_a_headline_says_its_outcome_once(title, key, headline):
    known = {
        "assembler": title,
        "key": key,
        "measures": {"failure": None, "contigs": 2, "n50": 900},
    }
    assert Assembly(**dict.fromkeys(Assembly.__annotations__) | known).headline == headline
