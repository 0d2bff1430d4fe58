"""Requests to NCBI, within its limits, and repeated until the reply is whole."""

import fcntl
import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import requests

from spantig.base.errors import InputError
from spantig.base.version import __version__
from spantig.ncbi.accessions import is_assembly

logger = logging.getLogger(__name__)

# Without a key, NCBI allows each address three requests a second.
_SECONDS_BETWEEN_REQUESTS = 0.4
_PAUSES = (1, 3, 10, 30)
_MAX_PAUSE = 300
_TIMEOUTS = (30, 300)  # to connect, and between two bytes


class BadReplyError(Exception):
    """A fault that may pass. `pause` is how long the server asked to be left alone."""

    def __init__(self, problem: str, pause: float = 0) -> None:
        super().__init__(problem)
        self.pause = pause


@dataclass(frozen=True)
class Client:
    """`cache` is also where simultaneous downloads take turns."""

    cache: Path
    eutils_url: str
    datasets_url: str
    email: str | None = None

    def fetch(self, accession: str, reply: Path, accept: Callable[[], None]) -> None:
        """Save the reply and call `accept`, until that raises no BadReplyError."""
        for pause in (*_PAUSES, None):
            try:
                self._save(accession, reply)
                return accept()
            except BadReplyError as error:
                if pause is None:
                    problem = f"the download failed {len(_PAUSES) + 1} times ({error})"
                    raise InputError(
                        accession, f"{problem}. Try later, or give the genome as a file"
                    ) from None
                logger.info("%s: %s. Trying again.", accession, error)
                time.sleep(min(max(pause, error.pause), _MAX_PAUSE))
        return None

    def _save(self, accession: str, reply: Path) -> None:
        self._wait_turn()
        logger.info("Downloading %s", accession)
        try:
            with self._request(accession) as response, reply.open("wb") as file:
                _check_status(accession, response)
                file.writelines(response.iter_content(1 << 20))
        except requests.RequestException as error:
            host = urlsplit(self.datasets_url if is_assembly(accession) else self.eutils_url).netloc
            raise BadReplyError(
                f"the connection to {host} failed or was cut: {type(error).__name__}"
            ) from None

    def _request(self, accession: str) -> requests.Response:
        """The key stays out of the address, which errors and proxies record."""
        key, headers = os.environ.get("NCBI_API_KEY"), {"User-Agent": f"spantig/{__version__}"}
        if is_assembly(accession):
            url = f"{self.datasets_url.rstrip('/')}/genome/accession/{accession}/download"
            headers |= {"api-key": key} if key else {}
            query = {"include_annotation_type": "GENOME_GBFF"}
            return requests.get(url, query, headers=headers, stream=True, timeout=_TIMEOUTS)
        # Unlike FASTA, GenBank states the length and the topology, and marks its end.
        form = {"db": "nuccore", "id": accession, "rettype": "gbwithparts", "retmode": "text"}
        caller = {"tool": "spantig", "email": self.email, "api_key": key}
        url = f"{self.eutils_url.rstrip('/')}/efetch.fcgi"
        return requests.post(url, form | caller, headers=headers, stream=True, timeout=_TIMEOUTS)

    def _wait_turn(self) -> None:
        with (self.cache / ".turn").open("a") as turn:
            with suppress(OSError):  # not every file system has locks
                fcntl.flock(turn, fcntl.LOCK_EX)
            time.sleep(_SECONDS_BETWEEN_REQUESTS)


def _check_status(accession: str, response: requests.Response) -> None:
    status = response.status_code
    if status in (408, 429) or status >= 500:
        wait = response.headers.get("Retry-After", "")
        raise BadReplyError(f"HTTP status {status}", int(wait) if wait.isdecimal() else 0)
    if status != 200:
        key = " and NCBI_API_KEY" if os.environ.get("NCBI_API_KEY") else ""
        problem = f"this is no file, and NCBI refuses it as an accession (HTTP status {status})"
        raise InputError(accession, f"{problem}. Check the spelling{key}")
