"""Times, headers and codes as loggers and instruments write them."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from eigenflow import InputError
from eigenflow.tables.codes import likely_codes
from eigenflow.tables.recorded import recorded

WAVE = np.round(np.sin(0.3 * np.arange(150)), 3)
START = datetime(2020, 12, 31, 22)
MINUTES, SECONDS, HOURS, DAYS = (
    timedelta(**{u: 1}) for u in ("minutes", "seconds", "hours", "days")
)


def rows(*columns, between=","):
    return "".join(between.join(map(str, row)) + "\n" for row in zip(*columns, strict=False))


@pytest.mark.parametrize(
    ("header", "form", "step"),
    [
        ("", "%Y%m%d%H", HOURS),
        ("", "%Y%m%d%H%M", 10 * MINUTES),
        ("", "%y%m%d%H%M", 10 * MINUTES),
        ("", "%y%m%d%H%M%S", 5 * SECONDS),
        ("", "%Y%j", DAYS),
        ("stamp", "%Y%m%d%H%M%S", 5 * SECONDS),
        ("stamp", "%Y%m%d%H%M%S.%f", SECONDS / 1000),
        ("stamp", "%Y%m%d%H%M%S%f", SECONDS / 1000),
        ("stamp", "%Y%m%dT%H%M%SZ", MINUTES),
        ("stamp", "%Y%m%d_%H%M", MINUTES),
        ("stamp", "%Y-%m-%d_%H-%M-%S", MINUTES),
        ("stamp", "%a %d %b %Y %I:%M %p", 9 * HOURS),
        ("date,time", "%Y%m%d,%H%M", 10 * MINUTES),
        ("date,time", "%Y-%m-%d,%H%M%S", 70 * SECONDS),
        ("date,hour", "%Y-%m-%d,%H", HOURS),
        ("Day,Month,Year", "%d,%m,%Y", DAYS),
        ("Year,Month,Day", "%Y,%B,%d", DAYS),
        ("when,,,\nyear,month,day", "%Y,%m,%d", DAYS),
        ("year,doy,hour", "%Y,%j,%H", HOURS),
        ("year,week", "%G,%V", 7 * DAYS),
        ("#YY,MM,DD,hh,mm", "%y,%m,%d,%H,%M", 10 * MINUTES),
        ("yr,mo,dy,time", "%Y,%m,%d,%H:%M", 10 * MINUTES),
        ("", "%Y,%m,%d,%H", HOURS),
        ("", "%Y,%j,%H", HOURS),
    ],
)
def test_a_time_in_any_spelling_is_a_date_and_no_channel(read, header, form, step):
    stamps = [(START + k * step).strftime(form) for k in range(150)]
    table = read(f"{header},v\n" * bool(header) + rows(stamps, WAVE), series=True)
    assert_array_equal(table.values[:, 0], WAVE)
    assert table.values.shape[1] == 1
    assert_allclose(np.diff(table.time.values), step / DAYS, rtol=1e-3)
    assert abs(table.time.values[0] - (START - datetime(1970, 1, 1)) / DAYS) < 7


@pytest.mark.parametrize(("header", "form"), [("time", "%H%M%S"), ("hour,min,sec", "%H,%M,%S")])
def test_a_time_of_day_alone_runs_past_midnight(read, header, form):
    stamps = [(START + 70 * k * SECONDS).strftime(form) for k in range(150)]
    table = read(f"{header},v\n" + rows(stamps, WAVE), series=True)
    assert (table.names, set(np.diff(table.time.values))) == (("v",), {70})


@pytest.mark.parametrize("first", [1701010100, 1609459200000, 0, 100])
def test_plain_counts_of_seconds_stay_numbers(read, first):
    times = first + np.arange(50)
    assert_array_equal(read("time,v\n" + rows(times, WAVE), series=True).time.values, times)


def test_a_calendar_column_can_still_be_chosen(read):
    months = np.arange(150)
    content = "year,month,v\n" + rows(1990 + months // 12, months % 12 + 1, WAVE)
    assert_array_equal(read(content, columns="month").values[:, 0], months % 12 + 1)


TIMES = np.arange(150) / 100
SETTINGS = ["Record Length", "Source", "", "Vertical Scale", *[""] * 146]
VALUES = ["150", "CH1", "", "0.5", *[""] * 146]
HEADED = {
    "settings like rows": "Samples\t150\nDelta_X\t0.01\n***End***\nX_Value\tv\tComment\n"
    + rows([""] * 150, WAVE, between="\t"),
    "settings like labelled rows": "Rate,100\nGain,2\nwho,v\n" + rows(["a"] * 150, WAVE),
    "settings without names": "Model,TDS\nGain,2\nOffset,0.5\n" + rows(TIMES, WAVE),
    "one setting": "Sample rate,100\n" + rows(TIMES, WAVE),
    "settings on the left": rows(SETTINGS, VALUES, [""] * 150, TIMES, WAVE),
    "settings on the right": rows(TIMES, WAVE, [""] * 150, SETTINGS, VALUES),
    "ragged settings": rows(TIMES, WAVE, SETTINGS, VALUES).replace(",,\n", "\n"),
    "settings among the units": "X,v,Start,Increment,\nSequence,Volt,-6e-3,1e-5\n"
    + rows(range(150), WAVE, [""] * 150),
    "two channels with settings": rows(SETTINGS, VALUES, TIMES, WAVE, SETTINGS, VALUES, TIMES),
}


@pytest.mark.parametrize("form", HEADED)
def test_settings_above_or_beside_the_data_are_skipped(read, form):
    table = read(HEADED[form], series=True)
    assert_array_equal(table.values, WAVE[:, None])


def test_labview_states_the_step_of_its_time(read):
    assert_allclose(read(HEADED["settings like rows"], series=True).time.values, TIMES)


def test_a_bad_row_among_named_ones_is_not_taken_for_the_header(read):
    names = [f"cell{k}" for k in range(150)]
    with pytest.raises(InputError, match="line 6, column 2"):
        read(rows(names, [*WAVE[:5], "failed", *WAVE[6:]]))


@pytest.mark.parametrize(
    "header",
    [
        "#! FIELDS time phi\n#! SET min_phi -pi\n#! SET max_phi pi\n",
        "# Columns: time, phi\n# written today\n",
        "# Column 1: time\n# Column 2: phi\n",
        "# time phi\n# ps rad\n".replace("ps", "ms"),
    ],
)
def test_names_are_found_in_comments(read, header):
    assert read(header + rows(TIMES, WAVE, between=" ")).names == ("time", "phi")


def test_several_rows_of_names_are_joined(read):
    levels = [["net"], ["ann", "bob"], ["nose", "tail"], ["x", "y", "likelihood"]]
    names = pd.MultiIndex.from_product(
        levels, names=["scorer", "individuals", "bodyparts", "coords"]
    )
    frame = pd.DataFrame(WAVE[:, None] + np.arange(12), columns=names)
    assert read(frame.to_csv(), columns="bob.nose.y").numbers == (9,)
    assert read(frame.to_csv(), columns="ann tail").numbers == (5, 6, 7)
    assert read(frame.to_csv(), series=True).numbers == (2, 3, 5, 6, 8, 9, 11, 12)
    merged = "Frame,Hip,,Knee,\n,X,Y,X,Y\n,mm,mm,mm,mm\n" + rows(range(150), *[WAVE] * 4)
    assert read(merged, columns="knee.x").numbers == (4,)


def test_declared_codes_are_missing_however_they_are_spelt(read):
    table = read("x,y\n1.5,-999.00\nERR,2.5\n9999,3.5\n", missing="-999,ERR,9999")
    assert_array_equal(table.values, [[1.5, np.nan], [np.nan, 2.5], [np.nan, 3.5]])


@pytest.mark.parametrize("code", [-999, -9999, -99.99, 999.9, -999.25, -32768, 9.96921e36, -1, 0])
def test_a_likely_code_is_found(code):
    values = 20 + WAVE
    values[[5, 50, 51]] = code
    assert likely_codes(values[:, None]) == {code: 3}


def test_ordinary_values_are_no_codes():
    random = np.random.default_rng(0)
    plain = [
        random.poisson(0.2, 150),
        np.arange(150) % 100,
        np.clip(20 * WAVE, -9, 9),
        np.maximum(WAVE, 0),
        np.sign(WAVE) * 5,
        random.standard_cauchy(150),
    ]
    assert not likely_codes(np.column_stack(plain))


def test_a_first_row_without_values_is_no_header(read):
    table = read("who,v\na,\na,1.5\nb,2.5\n")
    assert (table.names, table.lines.tolist()) == (("v",), [2, 3, 4])


def test_a_count_that_is_named_like_trials_stays_a_channel(read):
    content = "particle,v\n" + rows(np.rint(20 + 9 * WAVE), WAVE)
    found = recorded(read(content, series=True), None, None, False)
    assert (found.labels, found.table.names) == (None, ("particle", "v"))


def test_trials_are_told_by_several_columns_together(read):
    content = "subject,trial,v\n" + rows(
        np.repeat(list("abc"), 50), np.tile(np.repeat([1, 2], 25), 3), WAVE
    )
    for wanted in (None, "subject,trial"):
        found = recorded(read(content, series=True), None, wanted, False)
        assert_array_equal(found.labels, np.repeat(range(6), 25))
        assert found.table.names == ("v",)


def test_a_code_is_found_in_any_row_of_a_long_table():
    for row in (0, 1500, 2999):
        values = np.random.default_rng(0).normal(size=(3000, 3))
        values[row, 1], values[7, 0] = -999, np.nan
        assert likely_codes(values) == {-999: 1}
