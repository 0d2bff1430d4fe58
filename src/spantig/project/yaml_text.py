"""YAML as people type and paste it, with each fault on the line that has it."""

import re
from collections.abc import Iterator

import yaml

# Web pages and word processors put these for a space, and YAML takes them for letters.
_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_ENTRY = re.compile(r"\s*(-\s|[^#]*:(\s|$))")
_REMEDY = "Indent with spaces, and put quotes round odd text"
_UNCLOSED = {"quoted scalar": "quote", "flow sequence": "[", "flow mapping": "{"}


class YamlError(Exception):
    def __init__(self, problem: str, line: int | None) -> None:
        super().__init__(problem)
        self.problem, self.line = problem, line


class YamlText:
    """Any kind of space separates. Inside a value, such as a path, it stays what it is."""

    def __init__(self, text: str) -> None:
        self._given = _INVISIBLE.sub("", text)
        self._plain = _ODD_SPACE.sub(" ", self._given)

    def compose(self) -> yaml.Node | None:
        try:
            document: yaml.Node | None = yaml.compose(self._plain, yaml.SafeLoader)
        except yaml.reader.ReaderError as error:
            cause = f"it has the control character U+{ord(self._plain[error.position]):04X}"
            raise YamlError(
                f"this is not YAML ({cause}). Type the line again", self._line_at(error.position)
            ) from None
        except yaml.MarkedYAMLError as error:
            cause, remedy, line = next(self._explanations(error))
            raise YamlError(f"this is not YAML ({cause}). {remedy}", line) from None
        return document

    def line_of(self, node: yaml.Node) -> int:
        return self._line_at(node.start_mark.index)

    def text_of(self, node: yaml.Node) -> str:
        source = self._given[node.start_mark.index : node.end_mark.index]
        if _ODD_SPACE.search(source) and "\n" not in source and source[0] not in "&!":
            node = yaml.compose(source, yaml.SafeLoader) or node
        return str(node.value)

    def _line_at(self, index: int) -> int:
        """As an editor counts. YAML's own count includes Unicode's separators of lines."""
        return self._plain.count("\n", 0, index) + 1

    def _explanations(self, error: yaml.MarkedYAMLError) -> Iterator[tuple[str, str, int | None]]:
        """The likeliest first. The parser stops where it cannot go on, which is often later."""
        stop, start = (
            self._line_at(mark.index) if mark else None
            for mark in (error.problem_mark, error.context_mark)
        )
        cause, context = error.problem or "", error.context or ""
        no_key = "it has no colon with a space after it", "Write each setting as `key: value`"
        if context.endswith("simple key"):
            yield *no_key, start
        for what, sign in _UNCLOSED.items():
            if context.endswith(what) and start != stop and "escape" not in cause:
                yield f"its {sign} is never closed", "Close it", start
        if stop and cause.startswith(("mapping values", "expected '<document start>'")):
            earlier = enumerate(self._plain.split("\n")[: stop - 1], 1)
            lines = [(n, text) for n, text in earlier if text.strip()[:1] not in ("", "#")]
            if lines and not _ENTRY.match(lines[-1][1]) and lines[-1][1].strip() != "---":
                yield *no_key, lines[-1][0]
        yield cause, _REMEDY, stop
