"""Files as loggers and instruments write them. Each holds a noisy oscillation."""

from pathlib import Path

import numpy as np
import pytest

INPUTS = Path(__file__).parents[1] / "tables" / "inputs"


@pytest.mark.parametrize(
    ("name", "flags", "channels", "trials"),
    [
        ("packed_minutes.txt", "", None, 1),
        ("packed_seconds.csv", "", ["v"], 1),
        ("year_month.csv", "", ["value"], 1),
        ("code_999.csv", "--missing -999", ["temp"], 1),
        ("labview.lvm", "", ["A", "B"], 1),
        ("scope_side_header.csv", "", None, 1),
        ("pose.csv", "--columns nose.x", ["nose x"], 1),
        ("COLVAR", "--columns phi", ["phi"], 1),
        ("stacked.csv", "--trial-column subject", ["value"], 4),
        ("long_format.csv", "", ["value"], 2),
        ("long_format.csv", "--trial-column subject", ["value"], 2),
    ],
)
def test_the_series_has_one_loop(run, name, flags, channels, trials):
    record = run("series --json", flags, INPUTS / name).record
    assert [(each["degree"], each["confirmed"]) for each in record["actions"]] == [(1, True)]
    assert record["origin"].get("channels", {}).get("source") == channels
    assert record["origin"]["trials"] == trials
    assert ("gap" in " ".join(record["notes"])) == ("--missing" in flags)


def test_a_code_that_was_not_declared_is_named_with_its_flag(run):
    record = run("series --json --delays 0,12 --no-denoise", INPUTS / "code_999.csv").record
    assert any("--missing -999" in warning for warning in record["warnings"])


def test_degrees_under_a_period_of_radians_get_a_warning(run):
    path = INPUTS / "swing_degrees.csv"
    assert "may be degrees" in run("series --json --period 2pi --delays 0", path).out
    assert "may be" not in run("series --json --period 360 --delays 0 --no-denoise", path).out


def test_the_names_of_the_columns_reach_the_summary_and_the_axes(run, doubling, wave):
    assert run("analyze map.csv --json").record["origin"]["names"]["source"] == ["x", "y"]
    sides = "compare wave.csv --source-columns slow --target-columns fast --delays 0,8"
    assert run(sides, "--json").record["origin"]["names"] == {
        "source": ["slow", "slow (+8)"],
        "target": ["fast", "fast (+8)"],
    }
    assert "slow" in run(sides, "--details").out


def test_two_files_with_their_columns_in_another_order_get_a_warning(run, write, doubling):
    points, images = doubling
    write("points.csv", points, header="x,y")
    write("images.csv", np.fliplr(images), header="y,x")
    assert "by place" in run("analyze points.csv images.csv --json").out
