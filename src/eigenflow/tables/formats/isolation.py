"""Reading in a process of its own.

Some libraries crash the interpreter on a damaged file, or take whatever memory a file asks for.
No `except` catches that, but a process can be watched and ended.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from eigenflow.errors import InputError
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source, blaming, damaged

T = TypeVar("T")
_SECONDS, _SECONDS_PER_BYTE = 60, 1e-6
_SECONDS_BETWEEN_LOOKS = 0.01


def isolated(
    read: Callable[[Source, ReadOptions], T],
    source: Source,
    options: ReadOptions,
    subject: str,
    memory: tuple[float, str] = (float("inf"), ""),
) -> T:
    """`memory` is the bytes that reading may take, and what to say if it takes more."""
    source.stream.flush()
    descriptor = source.stream.fileno()
    place = os.lseek(descriptor, 0, os.SEEK_CUR)  # which the two processes share
    request = pickle.dumps((read, options, subject)).hex()
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()", request]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))}
    causes: list[InputError] = []
    with subprocess.Popen(
        command,
        stdin=descriptor,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment | {"OPENBLAS_NUM_THREADS": "1"},
    ) as process:
        deadline = time.monotonic() + _SECONDS + _SECONDS_PER_BYTE * source.size
        watch = (process, deadline, subject, memory, causes)
        threading.Thread(target=_watch, args=watch, daemon=True).start()
        try:
            output, complaint = process.communicate()
        finally:
            process.kill()
            os.lseek(descriptor, place, os.SEEK_SET)
    if causes:
        raise causes[0]
    if process.returncode:
        if b"memory allocation" in complaint and memory[1]:
            raise InputError(memory[1])
        last = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise damaged(subject, last or "decoding crashed")
    answer: T | Exception = pickle.loads(output)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _watch(
    process: subprocess.Popen[bytes],
    deadline: float,
    subject: str,
    memory: tuple[float, str],
    causes: list[InputError],
) -> None:
    import psutil

    with suppress(psutil.Error):  # it has ended
        watched = psutil.Process(process.pid)
        while process.returncode is None and not causes:
            if watched.memory_info().rss > memory[0]:
                causes.append(InputError(memory[1]))
            elif time.monotonic() > deadline:
                causes.append(damaged(subject, "decoding did not end"))
            else:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        process.kill()


def serve() -> None:
    """The other process: the file is its standard input, and the answer its output."""
    warnings.simplefilter("ignore")
    read, options, subject = pickle.loads(bytes.fromhex(sys.argv[1]))
    answer: Any
    try:
        with blaming(subject):
            answer = read(Source(sys.stdin.buffer), options)
    except (InputError, MemoryError) as error:
        answer = error
    except BaseException as error:  # how a panic in Rust arrives
        answer = damaged(subject, str(error))
    pickle.dump(answer, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
