"""From a public file to its stated answer, with no Python."""

import re

import pytest

CO2_FILES = ["co2_mauna_loa.csv", "maunaloa_c.dat"]


def test_the_electrochemical_band_has_eigenvalue_1_on_most_of_its_loop(run, shared_data):
    outcome = run("series", shared_data / "electrochemical_chaos.csv", "--delays 0,6,12 --details")
    birth, death = re.search(r"length\n +1 +(\S+) +(\S+)", outcome.out).groups()
    assert float(death) - float(birth) > (0.0441 - 0.0020) / 2


def test_the_electrochemical_band_needs_no_options(run, shared_data):
    outcome = run("series", shared_data / "electrochemical_chaos.csv", "--details")
    assert outcome.out.startswith("Confirmed: the series oscillates")
    assert "were chosen" in outcome.out


@pytest.mark.parametrize("name", CO2_FILES)
def test_the_co2_record_has_eigenvalue_1(run, shared_data, name):
    flags = "--fill --detrend 52 --delays 0,10,20 --json"
    record = run("series", shared_data / name, flags).record
    (action,), bar = record["actions"], record["bars"][0]
    assert (action["charpoly"], action["confirmed"]) == ([1, -1], True)
    assert [bar["birth"], bar["death"]] == pytest.approx([0.15, 2.2], abs=0.01)


@pytest.mark.parametrize("name", CO2_FILES)
def test_the_co2_record_needs_no_options_for_its_year(run, shared_data, name):
    outcome = run("series --json", shared_data / name)
    assert outcome.charpolys == [[1, -1]]
    assert outcome.record["period"] == pytest.approx([365.25], rel=0.01)


def test_the_oscillator_gives_the_identity_on_two_loops(run, shared_data):
    flags = "--columns winkel --rows 3501:5168 --delays 0,5,162,167 --json"
    (action,) = run("series", shared_data / "driven_oscillator_cassy.txt", flags).record["actions"]
    assert (action["matrix"], action["confirmed"]) == ([[1, 0], [0, 1]], True)


@pytest.mark.parametrize("flags", ["--project 2", "--method rips --landmarks 100"])
def test_a_reflection_reverses_the_circle_of_optical_patches(run, shared_data, flags):
    outcome = run("analyze", shared_data / "optical_patches_k300.mat", "--reflect 1 --json", flags)
    assert outcome.charpolys == [[1, 1]]


@pytest.mark.parametrize(("columns", "charpoly"), [("z", [1, 0, -1]), ("y,z", [1, 2, 1])])
def test_the_symmetries_of_a_torus_mesh_reverse_its_loops(run, shared_data, columns, charpoly):
    outcome = run("analyze", shared_data / "tore3D_1307.off", "--json --reflect", columns)
    assert outcome.charpolys == [charpoly]


@pytest.mark.parametrize("flags", ["", "--period degrees", "--period degrees --delays 0"])
def test_the_restrained_angle_has_no_action(run, shared_data, flags):
    assert run("series", shared_data / "prod0_dihed.xvg", "--json", flags).charpolys == []
