import pytest

from svrp_core.workspace.merging import merged


def rows(text):
    """`a1` has the id a and the size 1, and a dash is a blank cell."""
    cells = ([None if cell == "-" else cell for cell in row] for row in text.split())
    return [dict(zip(("id", "size", "name"), [*row, None], strict=False)) for row in cells]


def shown(text):
    """A dot stands for a row that was removed."""
    return {label: rows(row)[0] for label, row in enumerate(text.split()) if row != "."}


@pytest.mark.parametrize(
    ("before", "stored", "here", "elsewhere", "expected"),
    [
        ("a1 b1", "a1 b1", "a2 b1", "a1 b3", "a2 b3"),
        ("a1 b1", "a1 b1", "a2 b1", "b1 a1x", "b1 a2x"),
        ("a1 b1", "a1 b1", "a2 b1", "a3 b1", "a2 b1"),
        ("a1 b1", "a1 b1", "c1 b1", "a3 b1", "c3 b1"),
        ("a1 b1", "a1 b1", ". b1 c1", "a1 b3 d1", "b3 d1 c1"),
        ("a1 b1", "a1 b1", "a1 b2", "a1", "a1 b2"),
        ("a1 -- -1", "a1 b1", "a1 -- -2", "a3 b1", "a3 b2"),
        ("-1 -2", "-1 -2", "-1 -3", "-2 -4", "-3 -4"),
    ],
)
def test_both_tabs_edits_are_kept(before, stored, here, elsewhere, expected):
    assert merged(shown(before), shown(here), rows(stored), rows(elsewhere)) == rows(expected)
