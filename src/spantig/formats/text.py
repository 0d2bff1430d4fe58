"""Text in the encodings that editors and spreadsheets save."""

import codecs
from pathlib import Path

from spantig.base.errors import InputError
from spantig.options.checks import StrPath

_MAX_TEXT_BYTES = 64 << 20
_NOT_TEXT = (b"PK\3\4", b"\xd0\xcf\x11\xe0")  # .xlsx or .ods, and .xls


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the zeros that pad ASCII."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    padding = [byte == 0 for byte in head[:4]]
    if padding == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if padding == [True, False, True, False] else None


def read_text(path: StrPath) -> str:
    """A small file's text, with newlines alone. What is not Unicode is taken for Windows-1252."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(_MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}). Check the path") from None
    if content.startswith(_NOT_TEXT):
        raise InputError(path, "this is a workbook. Save it as CSV or as tab-separated text")
    if len(content) > _MAX_TEXT_BYTES:
        raise InputError(path, f"the file has over {_MAX_TEXT_BYTES:,} bytes. Check the path")
    wide = wide_encoding(content)
    # Text that is UTF-8 in part has been damaged, or is in a code page that would be garbled.
    legacy = ["cp1252"] if content.decode(errors="ignore").isascii() else []
    for encoding in [wide] if wide else ["utf-8-sig", *legacy]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(path, "this is not text, or is damaged. Save it as UTF-8")


def name_in(header: bytes) -> str:
    name = next(iter(header.split()), b"")
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("latin-1")
