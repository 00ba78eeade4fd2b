"""A coarse graph on a sample that keeps its loops, however many points there are."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.choosing import drawn, farthest_first
from eigenflow.sample.cloud import Cloud

# Fewer would bend the angle; so many cost next to nothing.
_FEWEST_NODES = 128
_MOST_NODES = 8000
_FIRST_CANDIDATES = 4096
# With fewer candidates for each node, the nodes may leave holes that the sample does not have.
_CANDIDATES_PER_NODE = 4
_PAIRS_AT_ONCE = 16384


@dataclass(frozen=True)
class Graph:
    """Each edge is there in both directions, in the order of its tail and then its head."""

    size: int
    tails: Integers
    heads: Integers
    lengths: Floats

    def find(self, tails: Integers, heads: Integers) -> Integers:
        """The places of edges that exist."""
        return np.searchsorted(self.tails * self.size + self.heads, tails * self.size + heads)

    def sums(self, values: Floats) -> Floats:
        """For each node, the sum over the edges that leave it."""
        return np.asarray(np.bincount(self.tails, values, self.size), dtype=np.float64)


def spread_rows(cloud: Cloud, rows: Integers, needed: Integers, spacing: float) -> Integers | None:
    """Some of the rows, of which one is within `spacing` of nearly every other; None if that takes
    too many. The `needed` rows are covered for certain."""
    count = _FIRST_CANDIDATES
    while True:
        chosen = _farthest(cloud, np.union1d(drawn(rows, count, 0), needed), spacing)
        if chosen is None or count >= min(len(rows), _CANDIDATES_PER_NODE * len(chosen)):
            return chosen
        count *= _CANDIDATES_PER_NODE


def graph_within(cloud: Cloud, rows: Integers, reach: float) -> Graph:
    pairs = cloud.pairs_within(rows, reach)
    blocks = np.array_split(rows[pairs], len(pairs) // _PAIRS_AT_ONCE + 1)
    lengths = np.concatenate([cloud.between(*block.T) for block in blocks])
    pairs, lengths = pairs[lengths <= reach], lengths[lengths <= reach]
    tails, heads = np.concatenate([pairs, pairs[:, ::-1]]).T
    order = np.lexsort((heads, tails))
    return Graph(len(rows), tails[order], heads[order], np.tile(lengths, 2)[order])


def _farthest(cloud: Cloud, rows: Integers, spacing: float) -> Integers | None:
    chosen = []
    for place, cover in islice(farthest_first(cloud, rows), _MOST_NODES):
        chosen.append(place)
        if cover <= spacing * (len(chosen) >= _FEWEST_NODES):
            return np.sort(rows[chosen])
    return None
