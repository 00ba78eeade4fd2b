"""The cores and the memory that this process may use: the machine's, its own, its container's."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

# Where Linux lists the control groups of this process, and where it keeps their settings.
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# For each version of control groups: the limit, the use, and the part of that which is file cache.
_MEMORY_FILES = (
    ("memory.max", "memory.current", "file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache"),
)


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return max(1, math.ceil(min(cores, _core_quota(_OWN_GROUPS, _GROUPS))))


def available_memory() -> int:
    """In bytes, beyond what is in use."""
    import psutil

    rooms = [psutil.virtual_memory().available, *_rooms_in_process(), *_rooms_in_groups()]
    return max(0, int(min(rooms)))


def _rooms_in_process() -> Iterator[int]:
    """Under `ulimit -v` and `ulimit -d`, which only Linux enforces."""
    if sys.platform == "linux":
        import resource

        import psutil

        for kind, field in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - getattr(psutil.Process().memory_info(), field)


def _rooms_in_groups() -> Iterator[int]:
    for group in _groups("memory", _OWN_GROUPS, _GROUPS):
        for limit_file, use_file, cache_key in _MEMORY_FILES:
            for limit in _numbers(group / limit_file):
                words = _words(group / "memory.stat")
                # The kernel drops cached files before it runs out.
                cached = int(dict(zip(words[::2], words[1::2], strict=False)).get(cache_key, 0))
                yield limit - max(0, sum(_numbers(group / use_file)) - cached)


@cache
def _core_quota(own_groups: Path, root: Path) -> float:
    least = math.inf
    for group in _groups("cpu", own_groups, root):
        older = _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        for setting in (_numbers(group / "cpu.max"), older):
            if len(setting) == 2 and min(setting) > 0:
                least = min(least, setting[0] / setting[1])
    return least


@cache
def _groups(controller: str, own_groups: Path, root: Path) -> list[Path]:
    """This process's groups and all above them. A container sees its own group as the root."""
    found = [root, root / controller]
    for line in _words(own_groups):
        controllers, _, place = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            top, steps = root / controller if controllers else root, Path(place).parts[1:]
            found += [top.joinpath(*steps[: count + 1]) for count in range(len(steps))]
    return found


def _numbers(path: Path) -> list[int]:
    """No limit is written as "max" or -1, and is left out."""
    return [int(word) for word in _words(path) if word.isdecimal()]


def _words(path: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return path.read_text().split()
    return []
