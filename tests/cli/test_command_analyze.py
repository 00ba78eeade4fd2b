"""`eigenflow analyze` and `eigenflow demo`."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import eigenflow as ef

DOUBLES = [[1, -2]]
STEPS = np.arange(64)
RING = np.column_stack([np.cos(STEPS * np.pi / 32), np.sin(STEPS * np.pi / 32)])
KNOWN = {
    "circle": [1, -2],
    "torus": [1, -3, 1],
    "torus-r3": [1, 0, -1],
    "torus-r4": [1, -2, 1],
    "sphere": [1, -2],
    "neurons": [1, -2],
    "figure-eight": [1, 0, -1],
    "mauna-loa": [1, -1],
}


@pytest.mark.parametrize("name", KNOWN)
def test_each_demo_confirms_its_known_map(run, name):
    (action,) = run("demo --json", name).record["actions"]
    assert (action["charpoly"], action["confirmed"]) == (KNOWN[name], True)
    assert name in run("demo --help").out


def test_the_answer_is_the_summary_and_the_remark_on_the_file_goes_apart(run, doubling):
    outcome = run("analyze map.csv")
    points, images = doubling
    assert outcome.out == f"{ef.analyze(pd.DataFrame(points, columns=[*'xy']), images)}\n"
    assert outcome.err.startswith("map.csv: read 200 rows")
    assert outcome.err.count("\n") == 1


@pytest.mark.parametrize(
    "arguments",
    [
        "points.csv images.npy",
        "points.csv images.npy --delimiter comma",
        "map.csv --image-columns U,v",
        "map.csv --columns y,x --image-columns 4,3",
        "both.npz --variable before,after",
        "both.npz --variable before --image-variable after",
        "wide.csv --transpose",
        "- --rows 1:150",
        "map.csv --method rips --landmarks 60 --max-radius 2",
        "map.csv --prime 5 --seed 3 --jobs 1 --count 1 --shift simplicial",
        "high.csv --project 2",
    ],
)
def test_every_way_to_give_the_map_finds_it(run, write, doubling, monkeypatch, arguments):
    points, images = doubling
    write("points.csv", points)
    write("wide.csv", np.hstack(doubling).T)
    lift = np.random.default_rng(0).normal(size=(2, 9))
    write("high.csv", points @ lift + 3, images @ lift + 3)
    np.save("images.npy", images)
    np.savez("both.npz", before=points, after=images)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("map.csv").read_bytes())))
    assert run("analyze --json", arguments).charpolys == DOUBLES


@pytest.mark.parametrize(
    ("period", "length"),
    [("degrees", 360), ("2pi", 2 * np.pi), ("radians", 2 * np.pi), ("turns", 1), ("24", 24)],
)
def test_a_period_is_given_by_name_or_number(run, write, period, length):
    turns, heights = np.random.default_rng(0).random((2, 300))
    write("map.csv", length * turns, heights / 9, 2 * length * turns, heights / 9)
    outcome = run(f"analyze map.csv --json --period {period},none")
    assert outcome.record["options"]["period"] == [length, None]
    assert outcome.charpolys == DOUBLES


@pytest.mark.parametrize(("rows", "base"), [(2 * STEPS % 64, 0), ((2 * STEPS + 1) % 64 + 1, 1)])
def test_row_numbers_that_prove_their_base_say_it(run, write, rows, base):
    write("ring.csv", RING, header="x,y")
    write("rows.csv", rows)
    outcome = run("analyze ring.csv rows.csv --columns x,y --json")
    assert outcome.charpolys == DOUBLES
    assert f"row numbers from {base}" in outcome.err


def test_row_numbers_that_fit_both_bases_need_the_flag(run, write):
    rows = 2 * STEPS % 64 + 1
    write("ring.csv", RING)
    write("rows.csv", rows)
    write("all.csv", RING, rows)
    refusal = run("analyze ring.csv rows.csv")
    assert refusal.code == 2
    assert "--row-base" in refusal.err
    for files, base in (("ring.csv rows.csv", 0), ("all.csv", 1)):
        assert run(f"analyze {files} --row-base {base} --save kept").code == 0
        assert ef.load("kept").images.tolist() == (rows - base).tolist()


def test_whole_angles_are_not_taken_for_row_numbers(run, write):
    write("map.csv", np.arange(360), -np.arange(360) % 360)
    assert "--row-base none" in run("analyze map.csv --period degrees").err
    assert run("analyze map.csv --period degrees --row-base none --json").charpolys == [[1, 1]]


def test_a_distance_matrix_goes_with_row_numbers(run, write):
    write("distances.csv", cdist(RING, RING))
    write("rows.csv", 2 * STEPS % 64)
    outcome = run("analyze distances.csv rows.csv --method rips --distance-matrix --json")
    assert outcome.charpolys == DOUBLES


def test_a_row_that_the_answer_names_can_be_found_in_the_file(run, write, doubling):
    points, images = doubling
    images[17] *= -1
    write("map.csv", points, images, header="A title\nx,y,u,v")
    assert 17 in run("analyze map.csv --trim 0.01 --json").record["trimmed_rows"]
    assert "row 0 is map.csv, line 3" in run("analyze map.csv --trim 0.01").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "absent.csv: no such file"),
        ("hole.csv", "hole.csv, line 3, column 3: the value is missing"),
        ("map.csv --columns 1-3", "3 columns"),
        ("map.csv --image-columns w", "--image-columns takes"),
        ("ring.csv map.csv", "64 rows and map.csv has 200"),
        ("ring.csv far.csv", "far.csv, line 64: 99 is no row number"),
        ("ring.csv far.csv --rows 2:9", "--rows"),
        ("- -", "only once"),
        ("map.csv --prime 4", "prime"),
        ("map.csv --dims one", "--dims"),
        ("map.csv --period 0", "--period"),
        ("map.csv --period 1,1,1", "3 entries"),
        ("map.csv --project 3", "fewer"),
        ("map.csv --landmarks 50", "--method rips"),
        ("map.csv --count 1 --scale 1", "not both"),
        ("map.csv --shift both", "--shift"),
        ("map.csv --trim lots", "--trim"),
        ("map.csv map.csv --reflect x", "--reflect"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, write, doubling, arguments, message):
    Path("hole.csv").write_text("x,y,u,v\n1.5,2,3,4\n5,6.5,,8\n9,1,2,3\n")
    write("ring.csv", RING)
    write("far.csv", [*range(63), 99])
    outcome = run("analyze --json", arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
