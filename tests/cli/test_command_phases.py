"""The command writes the phases by input row, with or without a map."""

import io
from pathlib import Path

import numpy as np
import pytest

from eigenflow.cli.demos import DEMOS
from known_phases import following, resultant


def table(source):
    return np.genfromtxt(source, delimiter=",", names=True)


def test_a_map_and_its_saved_result_write_the_same_table(run, doubling):
    assert run("analyze map.csv --phases first.csv --save kept").code == 0
    assert run("show kept --phases second.csv").code == 0
    rows = table("first.csv")
    assert rows.dtype.names == ("row", "phase", "image_phase")
    assert rows["row"].tolist() == list(range(200))
    assert resultant(rows["image_phase"] - 2 * rows["phase"]) > 0.95
    assert Path("first.csv").read_text() == Path("second.csv").read_text()


def test_a_series_keeps_its_rows_and_tells_its_period(run, wave):
    record = run("series wave.csv --columns slow --delays 0,16 --phases out.csv --json").record
    assert record["period"] == pytest.approx([2 * np.pi / 0.2], 1e-3)
    assert np.isnan(table("out.csv")["phase"]).tolist() == [False] * 583 + [True] * 17


def test_a_cloud_gives_its_table_on_standard_output_or_in_a_file(run, doubling):
    printed = run("phases map.csv --columns x,y")
    angles = np.arctan2(doubling[0][:, 1], doubling[0][:, 0])
    assert following(table(io.StringIO(printed.out))["phase"][:, None], angles) > 0.999
    assert "Phases of 200 rows on 1 loop" in run("phases map.csv --columns x,y --phases o.csv").out
    assert Path("o.csv").read_text() == printed.out
    record = run("phases map.csv --columns x,y --json").record
    assert np.allclose(np.ravel(record["phases"]), table("o.csv")["phase"], atol=1e-6)


def test_without_a_loop_no_table_is_written(run, write):
    write("blob.csv", np.random.default_rng(0).normal(size=(100, 2)))
    assert run("phases blob.csv --json").record["loops"] == 0
    outcome = run("phases blob.csv --phases out.csv")
    assert (outcome.code, Path("out.csv").exists()) == (2, False)
    assert "No loop stands out" in outcome.out
    assert "out.csv was not written" in outcome.err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("phases map.csv --phases map.csv", "would overwrite the input"),
        ("analyze map.csv --dims 0 --phases out.csv", "add 1 to --dims"),
        ("phases map.csv --count 0", "--count must be at least 1"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(run, doubling, command, message):
    outcome = run(command)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_help_lists_every_demo(run):
    listed = run("demo --help").out.split("Demos:")[1].split()
    assert set(DEMOS) <= set(listed)


def test_one_column_is_sent_to_the_command_for_series(run, wave):
    assert "eigenflow series" in run("phases wave.csv --columns slow").out
