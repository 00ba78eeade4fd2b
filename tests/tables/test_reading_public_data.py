from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import loadmat

from eigenflow.tables.reader import read_table

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public data are absent")


def test_both_mauna_loa_files_hold_the_same_record():
    weekly = read_table(DATA / "co2_mauna_loa.csv", series=True)
    original = read_table(DATA / "maunaloa_c.dat", series=True)
    present = ~np.isnan(weekly.values[:, 0])
    assert (~present).sum() == 59
    assert weekly.time.values[0] == (date(1958, 3, 29) - date(1970, 1, 1)).days
    assert set(np.diff(weekly.time.values)) == {7}
    assert_array_equal(original.values, weekly.values[present])
    assert_array_equal(original.time.values, weekly.time.values[present])
    assert read_table(DATA / "maunaloa_c.dat", columns="co2").numbers == (5,)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("electrochemical_chaos.csv", {}),
        ("prod0_dihed.xvg", {"comments": ["#", "@"]}),
        ("tore3D_1307.off", {"skiprows": 2}),
        ("gait_walk1.trc", {"skiprows": 6}),
    ],
)
def test_plain_numbers_agree_with_numpy(name, options):
    assert_array_equal(read_table(DATA / name).values, np.loadtxt(DATA / name, ndmin=2, **options))


def test_the_oscillator_agrees_with_pandas():
    path = DATA / "driven_oscillator_cassy.txt"
    expected = pd.read_csv(path, sep="\t", decimal=",", header=4).to_numpy()
    table = read_table(path, columns="winkel", series=True)
    assert_allclose(table.values[:, 0], expected[:, 2], rtol=1e-12)
    assert_allclose(table.time.values, expected[:, 0], rtol=1e-12)
    assert table.lines[0] == 6


def test_a_marker_gives_three_columns_and_a_coordinate_one():
    table = read_table(DATA / "gait_walk1.trc", columns="r.gtr,X7,R.Knee.Y")
    assert table.numbers == (21, 22, 23, 21, 25)
    assert table.time.column.name == "Time"


def test_the_gait_workbook_agrees_with_pandas():
    path = DATA / "gait_schwartz2008.xlsx"
    expected = pd.read_excel(path, sheet_name="Joint Rotations").iloc[:, 1:]
    assert_array_equal(read_table(path).values, expected)


def test_the_optical_patches_agree_with_scipy():
    path = DATA / "optical_patches_k300.mat"
    assert_array_equal(read_table(path).values, loadmat(path)["pointsOpticalDct_k300"])
