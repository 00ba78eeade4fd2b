"""The limits of the process and of its container count, not only the machine's."""

import os
import re
import subprocess
import sys

import pytest

import eigenflow as ef
from eigenflow import _core, limits
from eigenflow.machine import use_machine

MB = 10**6


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Writes the files of control groups, on a machine with 64 cores."""

    def write(own_groups, files):
        for name, text in {"own": own_groups, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(limits, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(limits, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    return write


def test_a_container_has_what_it_does_not_use_but_for_cached_files(container):
    memory = {"memory.max": 100 * MB, "memory.current": 70 * MB}
    stat = f"anon {40 * MB}\nfile {30 * MB}"
    container("0::/", {**memory, "memory.stat": stat, "cpu.max": "250000 100000"})
    assert limits.available_memory() == 60 * MB
    assert [use_machine(jobs).threads for jobs in (None, -1, -2, 8)] == [3, 3, 2, 8]


def test_a_job_has_the_limits_of_the_groups_above_it(container):
    files = {"job/memory.max": 50 * MB, "job/memory.current": 10 * MB, "job/cpu.max": "400 100"}
    unlimited = {"job/step/memory.max": "max", "job/step/cpu.max": "max 100000"}
    container("0::/job/step", {**files, **unlimited, "other/memory.max": 1})
    assert (limits.available_memory(), limits.available_cores()) == (40 * MB, 4)


@pytest.mark.parametrize(("quota", "cores"), [(50_000, 1), (-1, 64)])
def test_the_first_version_of_control_groups_counts_too(container, quota, cores):
    files = {
        "memory/memory.limit_in_bytes": 2**63 - 4096,
        "memory/job/memory.limit_in_bytes": 90 * MB,
        "memory/job/memory.usage_in_bytes": 20 * MB,
        "cpu/job/cpu.cfs_quota_us": quota,
        "cpu/job/cpu.cfs_period_us": 100_000,
    }
    container("4:memory:/job\n2:cpu,cpuacct:/job\n0::/", files)
    assert (limits.available_memory(), limits.available_cores()) == (70 * MB, cores)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="it reserves terabytes")
@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_work_beyond_a_ulimit_is_refused_with_the_memory_under_it(limit):
    script = f"""
import resource, eigenflow as ef
resource.setrlimit(resource.{limit}, (4 * 10**9, 4 * 10**9))
ef.analyze(*ef.datasets.circle_map(900), method="rips", denoise=False)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    free = re.search(r"InputError: .* would need about .* and (.*) GB are free", done.stderr)
    assert free and float(free[1]) <= 4


def test_memory_that_runs_out_in_a_later_stage_is_an_input_error(monkeypatch):
    def no_room(*_):
        raise MemoryError

    monkeypatch.setattr(_core, "Persistence", no_room)
    with pytest.raises(ef.InputError, match=r"memory ran out in the stage 'persistence'.*fewer"):
        ef.analyze(*ef.datasets.circle_map(100))
