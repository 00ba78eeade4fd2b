from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from eigenflow import InputError

EPOCH = date(1970, 1, 1)
WEEKS = [date(1999, 11, 6) + timedelta(weeks=i) for i in range(20)]


def with_signal(name, cells):
    return f"{name},y\n" + "".join(f"{cell},{i * 7 % 5}.5\n" for i, cell in enumerate(cells))


@pytest.mark.parametrize(
    "form",
    ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%y", "%d %b %Y", "%Y%m%d", "%y%m%d"],
)
def test_dates_count_days_across_the_turn_of_the_century(read, form):
    table = read(with_signal("when", [day.strftime(form) for day in WEEKS]))
    assert table.names == ("y",)
    assert table.time.values.tolist() == [(day - EPOCH).days for day in WEEKS]
    assert (table.time.reason, table.time.unit) == ("date", "days")


def test_a_spreadsheet_serial_number_under_a_date_heading_is_a_date(read):
    table = read(with_signal("Date", [(day - date(1899, 12, 30)).days for day in WEEKS]))
    assert table.time.values.tolist() == [(day - EPOCH).days for day in WEEKS]


def test_six_digits_that_run_through_the_months_are_year_and_month(read):
    months = [date(2001 + i // 12, i % 12 + 1, 1) for i in range(30)]
    table = read(with_signal("when", [month.strftime("%Y%m") for month in months]))
    assert table.time.values.tolist() == [(month - EPOCH).days for month in months]


def test_a_change_of_time_zone_leaves_no_jump(read):
    stamps = ["2024-03-31T01:30:00+01:00", "2024-03-31T03:30:00+02:00", "2024-03-31T02:30:00Z"]
    seconds = [datetime.fromisoformat(stamp).timestamp() for stamp in stamps]
    assert read(with_signal("at", stamps)).time.values * 86400 == pytest.approx(seconds, abs=1e-3)


def test_a_time_of_day_joins_its_date_or_runs_on_past_midnight(read):
    joined = read("1970-01-02 06:00 1.5\n1970-01-02 18:00 0.5\n")
    assert joined.time.values.tolist() == [1.25, 1.75]
    alone = read(with_signal("at", ["23:59:59", "00:00:00.5"]))
    assert alone.time.values.tolist() == [86399, 86400.5]


def test_an_ambiguous_date_stops_only_a_series(read):
    content = with_signal("day", ["01/02/1970", "01/03/1970"])
    assert read(content).names == ("y",)
    with pytest.raises(InputError, match=r"line 2.*--date-order"):
        read(content, series=True)
    assert read(content, series=True, date_order="dmy").time.values.tolist() == [31, 59]


def test_a_sorted_column_stays_among_points_and_leaves_a_series_with_a_remark(read):
    content = with_signal("x", [i / 4 for i in range(9)])
    assert read(content).names == ("x", "y")
    series = read(content, series=True)
    assert series.names == ("y",)
    assert series.time.reason == "increasing"
    assert "skipped time column 1 (x)" in series.note


def test_uneven_time_is_found_by_name_even_when_not_chosen(read):
    table = read(with_signal("Time (s)", [0, 0.5, 4, 4.25]), columns="y")
    assert (table.time.reason, table.time.values.tolist()) == ("name", [0, 0.5, 4, 4.25])


def test_a_temperature_called_t_and_a_lone_ramp_are_not_time(read):
    assert read(with_signal("T", [20.5, 21.5, 19.5, 22.5, 18.5]), series=True).time is None
    assert read("time\n1\n2\n3\n4\n5\n", series=True).values[:, 0].tolist() == [1, 2, 3, 4, 5]


def test_a_counter_that_happens_to_spell_dates_is_a_number(read):
    assert read(with_signal("n", range(100101, 100125))).names == ("n", "y")


def test_a_flag_column_leaves_a_series_but_not_points(read):
    content = with_signal("trigger", [int(i % 9 == 0) for i in range(120)])
    assert read(content, series=True).names == ("y",)
    assert read(content).names == ("trigger", "y")


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S.%f%z [Europe/Rome]",
        "%Y-%m-%dT%H:%M:%S.%f%z[Europe/Rome][u-ca=gregory]",
        "%Y-%m-%d %H:%M:%S.%f %z %Z",
        "%Y-%m-%d %H:%M:%S.%f %Z",
        "%Y-%m-%d %H:%M:%S.%f Europe/Rome",
        "%Y-%m-%d %H:%M:%S.%f UTC%z",
        "%a %b %d %Y %H:%M:%S.%f GMT%z (Central European Summer Time)",
        "%a %b %d %H:%M:%S.%f %Z %Y",
        "%d/%b/%Y:%H:%M:%S.%f %z",
        "%Y:%m:%d %H:%M:%S.%f%z",
    ],
)
def test_a_date_with_the_name_of_its_zone_runs_on_into_summer(read, form):
    seconds = [1616880000.25 + 1800 * k for k in range(12)]
    cells = [datetime.fromtimestamp(s, ZoneInfo("Europe/Rome")).strftime(form) for s in seconds]
    table = read(with_signal("at", cells), series=True)
    assert table.time.values * 86400 == pytest.approx(seconds, abs=1e-3, rel=0)


@pytest.mark.parametrize(
    "form", ["%d/%m/%Y %H:%M", "%m/%d/%y %H:%M", "%m-%d-%Y,%H:%M", "%d/%m/%Y,%H"]
)
@pytest.mark.parametrize("direction", [1, -1])
def test_the_day_comes_first_or_second_as_the_time_runs_on(read, form, direction):
    hours = [datetime(1970, 2, 3, 20) + timedelta(hours=k) for k in range(60)][::direction]
    content = with_signal("date,hour" if "," in form else "at", [h.strftime(form) for h in hours])
    expected = [(hour - datetime(1970, 1, 1)) / timedelta(days=1) for hour in hours]
    assert read(content, series=True).time.values == pytest.approx(expected)


def test_the_order_stays_open_where_the_time_runs_on_in_both(read):
    with pytest.raises(InputError, match="--date-order"):
        read(with_signal("day", [f"{k:02}/01/1970" for k in range(1, 13)]), series=True)
    months = [f"{k % 12 + 1:02}/01/{1970 + k // 12}" for k in range(30)]
    assert read(with_signal("day", months), series=True).time.values[1] == 31
