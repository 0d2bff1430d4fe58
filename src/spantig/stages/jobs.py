"""What the workflow's scripts share."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from spantig.errors import SpantigError


@contextmanager
def job_log(path: str) -> Iterator[None]:
    """Send the stage's messages to the job's log, and show bad input without a traceback."""
    logger = logging.getLogger("spantig")
    handler = logging.FileHandler(path, "w", encoding="utf-8", errors="backslashreplace")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    except SpantigError as error:
        logger.error("%s", error)
        print(f"spantig: error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    except Exception:
        logger.exception("The job failed.")
        raise
    finally:
        logger.removeHandler(handler)
        handler.close()
