"""Files that the command writes, and how it behaves as a process."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import eigenflow as ef

COMMAND = [sys.executable, "-m", "eigenflow"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes, signals and names")


def test_each_flag_writes_its_file_and_json_stays_one_object(run, doubling):
    flags = "--json --save kept --csv bars.csv --plot loop.png --report page.html"
    assert run("analyze map.csv", flags).charpolys == [[1, -2]]
    assert ef.load("kept").action().degree == 2
    assert Path("bars.csv").read_text().startswith("dim,")
    assert Path("loop.png").read_bytes().startswith(b"\x89PNG")
    assert "map.csv: read 200 rows" in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("flags", ["", "--json", "--count 1 --shift simplicial"])
def test_show_repeats_the_answer_without_the_input(run, doubling, flags):
    first = run("analyze map.csv --save kept", flags)
    os.remove("map.csv")
    again = run("show kept", flags)
    assert (again.code, again.out) == (0, first.out)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--csv map.csv", "overwrite the input"),
        ("--save ./link.csv", "overwrite the input"),
        ("--save out --csv out", "overwrite the file of --save"),
        ("--plot loop.jpg", ".png"),
        ("--report absent/page.html", "folder does not exist"),
        ("--save .", "folder"),
        ("--save --json", "name of a file"),
    ],
)
def test_a_bad_output_is_refused_before_anything_is_read(run, doubling, flags, message):
    content = Path("map.csv").read_bytes()
    os.link("map.csv", "link.csv")
    outcome = run("analyze map.csv", flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith("Error")
    assert message in outcome.err
    assert Path("map.csv").read_bytes() == content


def test_a_file_that_fails_costs_neither_the_answer_nor_the_other_files(run, doubling):
    outcome = run("analyze map.csv --csv bars.csv --save", "x" * 300)
    assert outcome.code == 2
    assert outcome.out.startswith("Confirmed: the map winds the loop twice")
    assert Path("bars.csv").exists()


@posix
def test_names_stay_text(run, write, doubling):
    name = Path("[bold]\x1b[2J.csv")
    write(name, *doubling, header="[/red],y\x1b[31m,u,v")
    for flags in ("--trim 0.05", "--columns absent"):
        outcome = run("analyze", name, flags)
        assert "\x1b" not in outcome.out + outcome.err
        assert "[bold]" in outcome.err
        assert "[/red]" in outcome.err


def test_the_version_is_that_of_the_package(run):
    assert run("--version").out == f"eigenflow {ef.__version__}\n"


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "eigenflow", "series", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "--forcing-period" in done.stdout
    heavy = {"scipy", "matplotlib", "plotly", "flint", "joblib", "openpyxl", "rich.console"}
    assert not loaded & heavy


@posix
def test_a_closed_pipe_is_quiet_and_the_files_are_written(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "demo", "--csv", "bars.csv"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path, text=True)
    os.close(writer)
    assert done.returncode == 141
    assert done.stderr.splitlines()[1:] == ["Wrote bars.csv"]
    assert (tmp_path / "bars.csv").exists()


@posix
def test_ctrl_c_ends_the_work_quietly(tmp_path, doubling):
    with subprocess.Popen(
        [*COMMAND, "bootstrap", "map.csv", "--resamples", "10000", "--jobs", "1"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A job in the background inherits the order to ignore the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        assert b"read 200 rows" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate() == (b"", b"")
    assert process.returncode == 130


@posix
def test_a_terminal_is_shown_the_stages():
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "demo", "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={"TERM": "xterm", "PYTHONPATH": os.pathsep.join(sys.path)},
    ) as process:
        os.close(terminal)
        shown = b""
        try:
            while part := os.read(screen, 4096):
                shown += part
        except OSError:  # how Linux reports the end of a terminal
            pass
        os.close(screen)
        assert process.stdout.read().startswith(b"{")
    assert b"triangulation" in shown


def test_the_answer_is_short_unless_the_details_are_asked_for(run, doubling):
    short, long = run("analyze map.csv").out, run("analyze map.csv --details").out
    assert short.splitlines()[0] == long.splitlines()[0]
    assert len(short.split()) <= 80
    assert "Eigenspace bars" in long and "Eigenspace bars" not in short
