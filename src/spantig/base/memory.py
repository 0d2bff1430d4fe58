"""How much memory this process may take."""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_GROUPS = Path("/sys/fs/cgroup")


def available_bytes() -> int:
    """The least of the machine's memory, and the limits of `ulimit`, SLURM and containers."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            limits.append(limit)
    with suppress(OSError):
        limits += group_limits(Path("/proc/self/cgroup").read_text(), _GROUPS)
    return min(limits)


def group_limits(membership: str, root: Path) -> Iterator[int]:
    """Those of a process's control group and of each above it, in either version of the system."""
    for line in membership.splitlines():
        _, controllers, name = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            file = "memory.limit_in_bytes" if controllers else "memory.max"
            with suppress(OSError, ValueError):  # there is none, or it says "max"
                yield int((root / controllers / folder / file).read_text())
