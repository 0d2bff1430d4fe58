"""Tables as LaTeX, which needs only graphicx."""

import unicodedata
from collections.abc import Iterable

from spantig.paper.tables.exhibits import Table

_SPECIAL = {
    **{letter: "\\" + letter for letter in "#$%&_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*"},  # after \\, these would be its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308", "`'^~\"", strict=True))
_ROWS_ON_A_PAGE = 40


def escape(text: str) -> str:
    """A letter that pdfLaTeX may lack becomes its code point."""

    def spell(letter: str) -> str:
        if letter.isascii():
            return _SPECIAL.get(letter, letter if letter.isprintable() else " ")
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"(U+{ord(letter):04X})"

    return "".join(map(spell, text))


def as_latex(table: Table) -> str:
    """A float for each page of rows, shrunk to the text's width if it is wider."""
    columns, notes = table.columns, table.notes()
    shape = "".join("r" if column.form else "l" for column in columns.values()) + "l"
    header = " & ".join(escape(label) for label in (*(c.label for c in columns.values()), "Data"))
    lines = []
    for start in range(0, max(1, len(table.rows)), _ROWS_ON_A_PAGE):
        rows = table.rows[start : start + _ROWS_ON_A_PAGE]
        lines += [
            r"\begin{table}[htbp]\centering\small",
            rf"\caption{{{escape(table.title)}{' (continued)' * bool(start)}}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{shape}}}\hline",
            rf"{header} \\ \hline",
        ]
        for row in rows:
            cells = [escape(column.show(row.get(key))) for key, column in columns.items()]
            mark = f"$^{{{notes.index(row['note']) + 1}}}$" if row["note"] else ""
            lines.append(" & ".join([*cells, escape(row["data"]) + mark]) + r" \\")
        lines.append(r"\hline\end{tabular}}\par\raggedright\footnotesize")
        used = {row["note"] for row in rows}
        lines += [
            rf"$^{{{n}}}${escape(note)}\par" for n, note in enumerate(notes, 1) if note in used
        ]
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def document_of(files: Iterable[str]) -> str:
    """One that holds each of these tables."""
    inputs = "".join(f"\\input{{{name}}}\\clearpage\n" for name in files)
    opening = (
        "\\documentclass{article}\n\\usepackage{graphicx}\n\\usepackage[margin=15mm]{geometry}\n"
    )
    return f"{opening}\\begin{{document}}\n{inputs}\\end{{document}}\n"
