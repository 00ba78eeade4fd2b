"""What has no answer is refused, for the right reason, and by a rule that is needed."""

from unittest.mock import patch

import numpy as np
import pytest

import eigenflow as ef
from judge_controls import HARD, MAP_CONTROLS, RULES, SERIES_CONTROLS
from judge_samples import with_chord
from measured_samples import jump

NO_LOOP = {"no_source_class"}
NO_MAP = {"unrelated", "scattered"}
JUMPS = {"jump"}
CHANCE_LOOP = {"passed_once", "few_turns", "fading", "unclear_classes", *NO_LOOP}
REASONS = {
    **dict.fromkeys(MAP_CONTROLS, NO_LOOP),
    **dict.fromkeys(SERIES_CONTROLS, CHANCE_LOOP),
    **dict.fromkeys((name for name in MAP_CONTROLS if name.startswith("jump")), JUMPS),
    **dict.fromkeys(
        (name for name in MAP_CONTROLS if "shuffled" in name), frozenset({"unrelated"})
    ),
    **dict.fromkeys(
        [
            "two branches",
            "half the angle",
            "angle to noise",
            "two populations",
            "views in random order",
            "cells tuned to another angle",
            "unrelated smooth recordings",
        ],
        NO_MAP,
    ),
    "an arc turned over": JUMPS,
    "rhythms that drift apart": {"passes_differ", "scattered"},
    # Between the passes of so few turns lie holes of their own.
    "rhythms of 5 and 7.3 turns": {"unclear_classes", *NO_MAP},
    "two smoothed noises": {"no_target_class", *NO_MAP, *CHANCE_LOOP},
}


@pytest.mark.parametrize("name", REASONS)
def test_a_control_is_refused_for_its_own_reason(name):
    found = (MAP_CONTROLS | SERIES_CONTROLS)[name](0)
    assert found.outcome != "false, confirmed" and found.reason in REASONS[name]


@pytest.mark.parametrize("name", RULES)
def test_a_rule_refuses_what_is_confirmed_without_it(name):
    rule = RULES[name]
    with patch(*rule.patch):
        seed = next(s for s in range(20) if rule.run(s).outcome == "false, confirmed")
    assert rule.run(seed).outcome != "false, confirmed"


@pytest.mark.parametrize(
    ("name", "seeds", "target", "without"),
    [
        ("weak cells", 3, "gluing._LEAP", 0),
        ("a crumpled loop", 10, "graph_modes._fewer_ties", lambda *_: []),
    ],
)
def test_a_true_loop_is_lost_without_a_rule(name, seeds, target, without):
    def right():
        return sum(HARD[name](seed).outcome == "right, confirmed" for seed in range(seeds))

    with patch(f"eigenflow.proposals.{target}", without):
        fewer = right()
    assert fewer < right()


@pytest.mark.parametrize(("factor", "noise"), [(1.2, 0), (1.2, 0.05), (2.3, 0.1), (1.8, 0.1)])
@pytest.mark.parametrize("entry", [ef.analyze, ef.induced_map])
def test_a_jump_is_named_with_its_place(entry, factor, noise):
    points, images, *_ = jump(np.random.default_rng(0), 2000, noise, factor)
    doubt = entry(points, images).to_dict()["doubt"]
    assert doubt["code"] == "jump"
    assert np.abs(np.angle(points[doubt["rows"]] @ [1, 1j])).max() < 0.1 + 4 * noise


@pytest.mark.parametrize("noise", [0.02, 0.3])
def test_a_jump_larger_than_the_one_said_to_go_unseen_is_seen(noise):
    def record(factor):
        return ef.analyze(*jump(np.random.default_rng(0), 2000, noise, factor)[:2]).to_dict()

    unseen = record(1)["actions"][0]["unseen_jump"]
    assert unseen < 0.4 and record(1 + 1.2 * unseen)["doubt"]["code"] == "jump"


def test_a_jump_on_a_torus_is_seen():
    rng = np.random.default_rng(0)
    angles = rng.uniform(0, 1, (3000, 2))
    result = ef.analyze(angles, angles * [1, 1.2] + rng.normal(0, 0.005, (3000, 2)), period=1)
    assert result.to_dict()["doubt"]["code"] == "jump"


@pytest.mark.parametrize("seed", range(3))
def test_a_few_rows_across_a_ring_make_no_second_loop(seed):
    assert ef.phases(with_chord(np.random.default_rng(seed))).source.shape[1] == 1


@pytest.mark.parametrize("seed", [2310, 2416])
def test_smoothed_noise_whose_two_ends_just_meet_has_not_come_back(seed):
    assert SERIES_CONTROLS["smoothed noise"](seed).outcome != "false, confirmed"


def test_rhythms_whose_passes_lie_apart_are_still_compared_lap_by_lap():
    """The first row of this source lies where its path does not come back."""
    assert MAP_CONTROLS["rhythms of 5 and 7.3 turns"](2010).outcome != "false, confirmed"
