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
from spantig.ncbi.replies import BadReplyError, fault_of

logger = logging.getLogger(__name__)

# Without a key, NCBI allows each address three requests a second.
_SECONDS_BETWEEN_REQUESTS = 0.4
_PAUSES = (1, 3, 10, 30)
_MAX_PAUSE = 300
_TIMEOUTS = (30, 300)  # to connect, and between two bytes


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
                if response.status_code != 200:
                    wait = response.headers.get("Retry-After", "")
                    raise fault_of(accession, response.status_code, response.content, wait)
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
