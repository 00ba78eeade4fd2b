"""A rhythm as a proposal: the pairs of its wave at unit level, and landmarks round its loop."""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.proposals.coordinates import Basis
from eigenflow.proposals.ladder import Smoothed
from eigenflow.proposals.shapes import Drawn, Shape, make_shape
from eigenflow.sample.choosing import spread_out
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.signal import Rhythms

# For one loop and for two. Neighbours are then a fortieth and a twelfth of a turn apart.
_LANDMARKS = (40, 150)


def wave_pairs(pairs: Pairs, waves: tuple[bool, bool]) -> Pairs:
    """The sides that are marked have two columns for each of their rhythms."""
    signal, count = pairs.signals[0], len(pairs.cloud)
    clouds = [pairs.cloud, pairs.target]
    # A wave needs no delay vector, and so runs on across short gaps.
    usable = np.full(count, all(waves))
    usable[pairs.rows] = True
    images = pairs.images
    for side, rhythms in enumerate(pairs.rhythms):
        if waves[side]:
            points = np.column_stack([_plane(each.phase, each.size) for each in rhythms.found])
            clouds[side] = PointCloud(signal.by_row(points, count), np.zeros(points.shape[1]))
            usable &= ~np.isnan(clouds[side].points[:, ::2].sum(axis=1))  # type: ignore[union-attr]
    if pairs.is_self_map:
        step, clouds[1] = pairs.origin["step"], clouds[0]
        trials, later = np.cumsum(signal.starts), np.full_like(points, np.nan)
        is_next = (trials[step:] == trials[:-step]) & (
            signal.steps[step:] - signal.steps[:-step] < step + 1
        )
        later[:-step] = np.where(is_next[:, None], points[step:], np.nan)
        images = signal.by_row(later, count)
        usable &= ~np.isnan(images[:, 0])
    source, target = (() if wave else own for wave, own in zip(waves, pairs.fitted, strict=True))
    return replace(
        pairs,
        cloud=clouds[0],
        target=clouds[1],
        images=images,
        rows=np.flatnonzero(usable),
        fitted=(source, target),
        waves=waves,
    )


def unit_waves(rhythms: Rhythms, samples: Integers, later: Floats) -> Floats:
    """At a share of a step `later` than some samples, so that a period of a whole number of steps
    leaves no gaps round the loop."""
    paces = (each.phase[samples] + 2 * np.pi * later / each.period for each in rhythms.found)
    return np.column_stack([_plane(phase, 1.0) for phase in paces])


def ring(side: Drawn, given: Pairs, options: Options, machine: Machine) -> Shape:
    """Landmarks are named by rows that start a delay vector, so that their cycles can be carried
    to the sample as given; unless those are too few to go round."""
    width, among = (
        len(side.cloud.periods),
        np.flatnonzero(np.isin(side.rows, given.rows, kind="table")),
    )
    among = among if 2 * len(among) > len(side.rows) else np.arange(len(side.rows))
    places = spread_out(side.cloud, among, _LANDMARKS[width > 2])
    landmarks = Smoothed(places, side.cloud.points[places])
    return make_shape(side, Basis((), (width,)), width, (0, landmarks), options, machine)


def _plane(phase: Floats, size: Floats | float) -> Floats:
    return np.column_stack([size * np.cos(phase), size * np.sin(phase)])
