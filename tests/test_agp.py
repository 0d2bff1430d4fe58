from spantig.formats.agp import Component, write_agp


def rows(tmp_path, **scaffolds):
    write_agp(tmp_path / "a.agp", scaffolds.items())
    return [line.split("\t") for line in (tmp_path / "a.agp").read_text().splitlines()[1:]]


def test_no_object_is_named_as_a_component(tmp_path):
    whole = {name: [Component(name, 0, 9, "?")] for name in ("a", "a_unchanged")}
    written = rows(tmp_path, **whole, b_1=[Component("b", 0, 5, "+")])
    objects, components = ({row[column] for row in written} for column in (0, 5))
    assert (len(objects), objects & components, "b_1" in objects) == (3, set(), True)
    assert [row[8] for row in written] == ["+"] * 3


def test_only_a_gap_of_100_is_of_unknown_size(tmp_path):
    a, b, c = (Component(name, 0, 9, "?") for name in "abc")
    written = rows(tmp_path, s=[a, 100, b, 50, c])
    assert [row[4:6] for row in written[1::2]] == [["U", "100"], ["N", "50"]]
    assert [row[8] for row in written[::2]] == ["?"] * 3
