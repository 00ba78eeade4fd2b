"""Each example runs, prints the known answer, and writes its pictures where it is run."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
EXPECTED = {
    "neurons.py": (["Confirmed", "(degree 2)"], ["neurons.png"]),
    # A kick shorter than the radius of the cycle keeps the origin inside it; a longer one does not.
    "phase_resetting.py": (
        ["0.6 gives type 1 resetting (confirmed)", "1.5 gives type 0 resetting (confirmed)"],
        ["phase_resetting.png"],
    ),
    "torus_map.py": (
        ["Confirmed", "[[2, 1], [1, 1]]"],
        ["torus_flat.png", "torus_map.html", "torus_rolled.png"],
    ),
    "co2_record.py": (
        ["Confirmed: the series oscillates, with a period of 52.", "stays the same"],
        ["co2_decades.png", "co2_record.png"],
    ),
    "two_meshes.py": (["Rank 2", "Confirmed"], ["two_meshes.png"]),
}


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_an_example_gives_its_known_answer(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(EXAMPLES / name), run_name="__main__")
    printed, (answers, pictures) = capsys.readouterr().out, EXPECTED[name]
    assert [answer for answer in answers if answer not in printed] == []
    assert sorted(path.name for path in tmp_path.iterdir()) == pictures
