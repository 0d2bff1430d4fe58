"""Imports point downwards, as docs/architecture.md draws them."""

import ast
import re


def layers(root):
    """The depth of each package or module, from the first block of code in the document."""
    drawing = (root / "docs/architecture.md").read_text().split("```")[1].strip()
    names = (re.split(r"\s{2,}", line)[0].split() for line in drawing.splitlines())
    return {name.rstrip("/"): depth for depth, own in enumerate(names) for name in own}


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_import_is_of_a_lower_layer(root):
    depth, package, upward = layers(root), root / "src/spantig", []
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        if own.startswith("__"):
            continue
        parts = (name.split(".") for name in imports(path))
        for other in {name[1] for name in parts if name[0] == "spantig" and name[1:]} - {own}:
            if depth[other] <= depth[own]:
                upward.append(f"{path.relative_to(package)} imports {other}")
    assert upward == []
