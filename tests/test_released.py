"""Nothing that was released may be lost or changed."""

import pytest
from interface import PARTS


@pytest.mark.parametrize("part", PARTS)
def test_all_that_was_released_is_still_there(root, part):
    text = (root / "tests/released.txt").read_text()
    section = text.split(f"\n[{part.__name__}]\n")[1].split("\n[")[0]
    released = [line for line in section.splitlines() if line and not line.startswith("#")]
    today = set(part())
    assert released
    assert [fact for fact in released if fact not in today] == []
