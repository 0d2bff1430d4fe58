"""Telling NCBI's lasting refusals from its passing faults.

The status alone does not: EFetch reports a timeout or a 502 of its own back end as HTTP 400, and
an unknown accession as 400 or 200. The wordings are from replies that its users have published.
"""

import os
import re
from urllib.parse import unquote_plus

from spantig.base.errors import InputError

# Without spaces, since NCBI sometimes puts one after each letter.
_UNKNOWN_ACCESSION = ("failedtounderstandid", "failedtoretrievesequence", "idlistisempty")
_BAD_KEY = ("apikeyinvalid", "invalidapikey")
_MAX_QUOTED = 160


class BadReplyError(Exception):
    """A fault that may pass. `pause` is how long the server asked to be left alone."""

    def __init__(self, problem: str, pause: float = 0) -> None:
        super().__init__(problem)
        self.pause = pause


def fault_of(accession: str, status: int, body: bytes, retry_after: str = "") -> Exception:
    """What to raise for a reply that is no genome."""
    text = _plain(body)
    squeezed = re.sub(r"[^a-z]", "", text.lower())
    if status not in (408, 429) and status < 500:
        if any(words in squeezed for words in _BAD_KEY):
            return InputError(accession, "NCBI refuses the key. Correct NCBI_API_KEY, or unset it")
        if any(words in squeezed for words in _UNKNOWN_ACCESSION):
            problem = "this is no file, and NCBI does not know it as an accession"
            return InputError(accession, f"{problem}. Check the spelling")
        if status not in (200, 400):
            key = ", NCBI_API_KEY" if os.environ.get("NCBI_API_KEY") else ""
            problem = f"this is no file, and the request for it was refused (HTTP status {status})"
            return InputError(accession, f"{problem}. Check the accession{key} and NCBI's address")
    problem = f"HTTP status {status}"
    if status == 200:
        problem = "the reply is not GenBank" if text else "the reply is empty"
    pause = int(retry_after) if retry_after.isdecimal() else 0
    return BadReplyError(f"{problem}: {text[:_MAX_QUOTED]!r}" if text else problem, pause)


def _plain(body: bytes) -> str:
    """Without markup, and without the user's key, which some replies repeat."""
    text = unquote_plus(body.decode("latin-1"))
    if key := os.environ.get("NCBI_API_KEY"):
        text = text.replace(key, "...")
    return " ".join(re.sub(r"<[^>]*>", " ", text).split())
