"""Saved, pickled and exported results."""

import copy
import csv
import io
import json
import os
import pickle
import zipfile

import numpy as np
import pytest
from saved_cases import CASES, GOLDEN

import eigenflow as ef
from eigenflow.datasets import circle_map
from eigenflow.result import outcome_of
from eigenflow.saving import from_bytes
from eigenflow.storage import results
from eigenflow.storage.writing import atomic_write


def saved_bytes(result):
    return results.to_bytes(outcome_of(result))


def terms(chain):
    offsets = None if chain.offsets is None else chain.offsets.tolist()
    return chain.simplices.tolist(), chain.coefficients.tolist(), offsets


def answers(result):
    """All that a result tells without new work."""
    told = [str(result), result.to_dict(), result.options, result.images.tolist()]
    for dim in result.options.dims:
        bars, action = result.persistence(dim), result.action(dim)
        told += [bars.tolist(), *(terms(result.cycle(k, dim)) for k in range(len(bars))[:20])]
        told += [] if action is None else list(map(terms, action.cycles + action.images))
        for shift in ("minimal", "simplicial") if isinstance(result, ef.Analysis) else ():
            told.append(result.generic_diagram(dim, shift).tolist())
            for t, diagram in result.diagrams(dim, shift).items():
                told += [t, diagram.tolist()]
                for bar in range(len(diagram))[:20]:
                    eigencycle = result.eigencycle(t, bar, dim, shift)
                    told += [terms(eigencycle.cycle), terms(eigencycle.image)]
    return told


def rewritten(content, **changes):
    """A well-formed zip file with some members replaced, or removed by None."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name, data in ({name: old.read(name) for name in old.namelist()} | changes).items():
            if data is not None:
                new.writestr(name, data)
    return file.getvalue()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.fixture(scope="module")
def circle():
    return ef.analyze(*circle_map(n=80, noise=0.03))


@pytest.mark.parametrize("name", CASES)
def test_a_loaded_result_answers_alike_without_recomputing(name, tmp_path, monkeypatch):
    result = CASES[name]()
    if name == "rhythm":  # the diagrams of its delay vectors are not saved
        result = result.condensed
    result.save(tmp_path / "result")
    expected = answers(result)
    monkeypatch.delattr("eigenflow.pipeline.findings.filtration_map")
    loaded = ef.load(tmp_path / "result")
    assert type(loaded) is type(result)
    assert answers(loaded) == expected
    assert saved_bytes(loaded) == (tmp_path / "result").read_bytes()


@pytest.mark.parametrize("name", CASES)
def test_a_loaded_result_computes_what_was_not_saved(name):
    result = CASES[name]()
    loaded = from_bytes(saved_bytes(result))
    cycle = result.action().cycles[0]
    assert terms(loaded.transport(cycle)) == terms(result.transport(cycle))
    assert loaded.why_no_action(count=1) == result.why_no_action(count=1)


@pytest.mark.parametrize(
    ("name", "prime", "matrix"),
    [
        ("flat_torus", 1009, [[1, 1], [0, 1]]),
        ("rips", 257, [[-1]]),
        ("distance_matrix", 1009, [[2]]),
        ("comparison", 1009, [[2]]),
        ("series", 1009, [[1]]),
    ],
)
def test_files_of_format_1_still_open(name, prime, matrix):
    result = ef.load(GOLDEN / f"{name}-format1.eigenflow")
    action = result.action(1)
    assert (result.version, result.options.prime) == ("0.1.0", prime)
    assert action.confirmed
    assert (abs(action.matrix) if name == "comparison" else action.matrix).tolist() == matrix
    assert len(result.cycle()) > 0
    assert len(result.cycle().boundary(prime)) == 0
    assert np.array_equal(result.persistence()[: len(matrix)], action.bars)
    if name != "comparison":
        eigencycle = result.eigencycle(matrix[0][0])
        assert eigencycle.birth <= action.scale < eigencycle.death
        assert len(eigencycle.image.boundary(prime)) == 0


@pytest.mark.parametrize(
    ("name", "matrix", "is_condensed"),
    [
        ("flat_torus", [[1, 1], [0, 1]], False),
        ("rips", [[1]], False),
        ("distance_matrix", [[2]], False),
        ("comparison", [[2]], False),
        ("series", [[1]], False),
        ("condensed", [[2]], True),
        ("condensed_comparison", [[2]], True),
    ],
)
@pytest.mark.parametrize("number", [2, 3])
def test_files_of_later_formats_still_open(name, matrix, is_condensed, number):
    result = ef.load(GOLDEN / f"{name}-format{number}.eigenflow")
    action = result.action(1)
    assert action.confirmed and abs(action.matrix).tolist() == matrix
    assert (result.condensed is not None) == (action.agreement is not None) == is_condensed
    assert not any(len(cycle.boundary()) for cycle in action.cycles)
    assert result.phases().source.shape[1] == len(matrix)


def test_files_of_format_3_keep_their_rhythm_and_their_smoothing():
    series = ef.load(GOLDEN / "rhythm-format3.eigenflow")
    steps, found = np.arange(400), series.phases()
    assert series.to_dict()["period"] == pytest.approx([0.8 * np.pi], rel=0.01)
    assert abs(np.exp(1j * (found.timed[:, 0] - steps / 4)).mean()) > 0.95
    assert found.times == pytest.approx(steps / 10)
    cells = ef.load(GOLDEN / "smoothed_cells-format3.eigenflow")
    assert (cells.action().degree, cells.action().confirmed) == (1, True)
    assert cells.phases().locking[0] > 0.85


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_result_made_with_a_progress_callback_can_be_copied(duplicate):
    result = ef.analyze(*circle_map(n=80), progress=lambda stage: None)
    assert answers(duplicate(result)) == answers(result)


@pytest.mark.parametrize("points", [[[0.0, 0.0]], [[0.0], [1.0]]])
def test_the_smallest_samples_can_be_saved(points):
    result = ef.analyze(points, points, dims=(0, 1, 2))
    assert answers(copy.copy(result)) == answers(result)


def test_numpy_and_json_alone_can_read_the_file(circle, tmp_path):
    circle.save(tmp_path / "a.eigenflow")
    with np.load(tmp_path / "a.eigenflow", allow_pickle=False) as members:
        assert json.loads(members["eigenflow.json"])["format"] == 3
        assert np.array_equal(members["source/points"], circle.points)


def test_a_cut_or_altered_file_is_refused_or_unharmed(circle):
    content = saved_bytes(circle)
    random = np.random.default_rng(0)
    for length in random.integers(len(content), size=40):
        with pytest.raises(ef.InputError):
            from_bytes(content[:length])
    refused = 0
    for place in random.integers(len(content), size=300):
        altered = bytearray(content)
        altered[place] ^= 1 << random.integers(8)
        try:
            assert saved_bytes(from_bytes(bytes(altered))) == content
        except ef.InputError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    ("member", "data"),
    [
        ("images.npy", None),
        ("images.npy", npy(np.full(80, 80))),
        ("images.npy", npy(np.full(80, -1))),
        ("images.npy", npy(np.array([{}] * 80))),
        ("source/points.npy", npy(np.full((80, 2), np.nan))),
        ("dim1/kappa.npy", npy([[10**6, 0, 1]])),
        ("dim1/row_bars.npy", npy([0.0, 1.0])),
        ("dim1/cycles/lengths.npy", b"not an array"),
        ("eigenflow.json", b"[]"),
        ("eigenflow.json", b'{"format": 1}'),
    ],
    ids=range(10),
)
def test_a_file_whose_parts_do_not_fit_is_called_damaged(circle, member, data):
    with pytest.raises(ef.InputError, match="is damaged"):
        from_bytes(rewritten(saved_bytes(circle), **{member: data}))


def test_a_newer_format_asks_for_an_upgrade(circle):
    with pytest.raises(ef.InputError, match=r"format 99.*upgrade"):
        from_bytes(rewritten(saved_bytes(circle), **{"eigenflow.json": b'{"format": 99}'}))


def test_other_files_are_not_mistaken_for_results(circle, tmp_path):
    np.savez(tmp_path / "data.npz", points=np.eye(3))
    (tmp_path / "empty").touch()
    (tmp_path / "pickled").write_bytes(pickle.dumps(circle))
    for name in ("data.npz", "empty", "pickled"):
        with pytest.raises(ef.InputError, match="not a saved result"):
            ef.load(tmp_path / name)
    for path in (tmp_path, tmp_path / "missing"):
        with pytest.raises(ef.InputError, match="Cannot read"):
            ef.load(path)


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), ef.InputError)],
)
def test_an_interrupted_save_leaves_the_old_file_whole(
    circle, tmp_path, monkeypatch, failure, raised
):
    def fail(*arguments, **keywords):
        raise failure

    path = tmp_path / "result"
    path.write_bytes(b"old")
    monkeypatch.setattr(np, "save", fail)
    with pytest.raises(raised):
        circle.save(path)
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_place_that_cannot_be_written_is_explained(circle, tmp_path):
    for path, cause in (
        (tmp_path, "is a folder"),
        (tmp_path / "no" / "file", "does not exist"),
        (None, "name of a file"),
    ):
        with pytest.raises(ef.InputError, match=cause):
            circle.save(path)
    with pytest.raises(ef.InputError, match="first argument"):
        ef.save(tmp_path / "file", circle)


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_replaced_file_keeps_its_links_and_its_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o600)


def exported(result, path):
    result.to_csv(path)
    diagrams = {}
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            key = int(row["dim"]), row["diagram"], row["shift"], row["eigenvalue"]
            diagrams.setdefault(key, []).append([float(row["birth"]), float(row["death"])])
    return diagrams


def test_the_table_gives_back_every_diagram_exactly(tmp_path):
    result = ef.analyze(*circle_map(n=100, degree=-2), dims=(0, 1))
    expected = {}
    for dim in (0, 1):
        expected[dim, "ordinary", "", ""] = result.persistence(dim)
        for shift in ("minimal", "simplicial"):
            expected[dim, "generic", shift, ""] = result.generic_diagram(dim, shift)
            for t in result.diagrams(dim, shift):
                expected[dim, "eigenspace", shift, str(t)] = result.diagram(t, dim, shift)
    assert exported(result, tmp_path / "bars.csv") == {
        key: bars.tolist() for key, bars in expected.items() if len(bars)
    }


def test_the_table_of_a_comparison_has_both_sides(tmp_path):
    result = CASES["comparison"]()
    assert exported(result, tmp_path / "bars.csv") == {
        (1, side, "", ""): result.persistence(1, side).tolist() for side in ("source", "target")
    }
