"""An action against the rows that were dropped or merged on the way to it.

Trimming, landmarks and condensing all leave a map on few vertices, which foretells the image of
every row: that of the nearest vertex. The rows then say whether they bear it out.
"""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.doubts import Doubt, Fault
from eigenflow.prepare.condensing.neighbours import moved, nearest
from eigenflow.sample.cloud import Cloud, PointCloud

# An image bears a forecast out if it is within this many radii of the smallest class. On a circle
# that is a quarter turn, so the image is nearer to the forecast than to its opposite.
_TOLERANCE = 1.4
# Where forecasts are sharp, an error of this many radii and this many usual errors tells too.
_TELLING_SIZE, _TELLING_ERRORS = 0.35, 5
# The chord of a quarter turn reaches this many radii into the hole.
_DEPTH = 0.3
# Chance gives a half on a circle; this is well above it.
_LEAST_AGREEMENT = 2 / 3
# Where the target's loop shows row by row, more misses would hide even a jump of half a turn.
_MOST_MISSES_OF_SHARP_IMAGES = 0.2
# Where images crowd in one place, even shuffled ones agree. The forecast must halve their misses,
# unless next to none miss, as under a constant map.
_SHARE_OF_CHANCE_MISSES = 0.55
_NEGLIGIBLE_MISSES = 0.005
# Misses lie together if so many of the rows around one miss too, and chance does not explain it.
_NEIGHBOURHOODS = (5, 10, 20, 40, 80)
_LEAST_LOCAL_MISSES = 0.2
# Where under this share of all rows miss, those that land this many radii off tell with fewer.
_FEW_MISSES, _OPPOSITE, _LEAST_LOCAL_OPPOSITES = 0.05, 1.8, 0.1
_TIMES_THE_MISSES = 5  # noise that is merely uneven stays below this factor
_MAJORITY = 0.6  # even strays alone miss only half the time
_FEWEST_TOGETHER = 3  # two strays are often neighbours
_CHANCE = 1e-3  # of a false alarm in the whole sample
_MISSES_TRIED = 400  # a place with many misses is among so many
_RADII_IN_A_PASS = 12  # twice round a circle
_SHORTEST_DRIFT = 0.03  # of the recording; anything briefer is an incident, such as an odd beat
_MISSES_OF_A_DRIFT = 0.8  # well above the half that random images give
_ROWS_ASKED_FOR_PASSES = 600  # these two bound a table of distances
_ROWS_OFFERED_FOR_PASSES = 3000


@dataclass(frozen=True)
class Forecast:
    """Some rows of `cloud` in random order, where each goes, and where a map says that it goes.

    Both are among the `vertices` of `target`, to which the exact method too moves every image.
    """

    cloud: Cloud
    rows: Integers
    target: Cloud
    vertices: Integers
    images: Integers
    foretold: Integers
    source_size: float  # the radius of the smallest class
    target_size: float
    # The rows that lie, with their images, in the midst of the sample; all of them by default.
    central: Flags | None = None
    of_mean_images: bool = False  # whether the target's classes show only on average
    target_spacing: float = 0.0  # a place this near to a vertex is in no hole

    def misses(self, images: Integers, foretold: Integers) -> Flags:
        return self.target.between(images, foretold) > _TOLERANCE * self.target_size


@dataclass(frozen=True)
class Testimony:
    agreement: float
    doubt: Doubt | None


def sizes_of(bars: Floats, cloud: Cloud) -> Floats:
    """The radius of each class. One that goes round an angle has that of a circle of its length."""
    periods = cloud.periods if isinstance(cloud, PointCloud) else np.zeros(0)
    shortest = periods[periods > 0].min(initial=np.inf)
    return np.where(np.isinf(bars[:, 1]), shortest / (2 * np.pi), bars[:, 1])


def examine(forecast: Forecast, threads: int) -> Testimony:
    images = forecast.images
    missed = forecast.misses(images, forecast.foretold)
    share = float(missed.mean())
    by_chance = float(forecast.misses(np.roll(images, 1), forecast.foretold).mean())
    doubt = None
    if share > _SHARE_OF_CHANCE_MISSES * by_chance + _NEGLIGIBLE_MISSES or (
        share > 1 - _LEAST_AGREEMENT
    ):
        as_by_chance = share > 0.9 * by_chance - 2 / np.sqrt(len(images))
        doubt = Doubt(Fault.UNRELATED if as_by_chance else Fault.SCATTERED, forecast.rows[missed])
    elif share > _MOST_MISSES_OF_SHARP_IMAGES and not forecast.of_mean_images:
        doubt = Doubt(Fault.SCATTERED, forecast.rows[missed])
    elif len(together := _jump_rows(forecast, missed, threads)):
        doubt = Doubt(Fault.JUMP, together)
    elif _passes_differ(forecast, missed):
        doubt = Doubt(Fault.PASSES_DIFFER)
    return Testimony(1 - share, doubt)


def _jump_rows(forecast: Forecast, missed: Flags, threads: int) -> Integers:
    across = _across(forecast, missed)
    looks = [(across, forecast.central)]
    if forecast.central is None:
        looks.append((_on_flanks(forecast), None))
    for flags, among in looks:
        if len(rows := _misses_together(forecast, flags, among, _LEAST_LOCAL_MISSES, threads)):
            return rows
    # Noise spreads a quick turn thinly over its surroundings, but itself seldom misses by so much.
    errors = forecast.target.between(forecast.images, forecast.foretold)
    opposite = across & (errors > _OPPOSITE * forecast.target_size)
    if forecast.central is None or missed.mean() > _FEW_MISSES:
        return rows
    rows = _misses_together(forecast, opposite, None, _LEAST_LOCAL_OPPOSITES, threads)
    # A turn makes each of its misses stand out. One alone is a stray among strays, beside the loop.
    return rows if len(rows) >= _FEWEST_TOGETHER else rows[:0]


def _on_flanks(forecast: Forecast) -> Flags:
    """A steep turn among few rows leaves few misses, but lesser errors on both sides of them."""
    errors = forecast.target.between(forecast.images, forecast.foretold)
    least = max(_TELLING_SIZE * forecast.target_size, _TELLING_ERRORS * np.quantile(errors, 0.75))
    return np.asarray((errors > least) & (errors.max() > _TOLERANCE * forecast.target_size))


def _across(forecast: Forecast, missed: Flags) -> Flags:
    """The misses with a hole between image and forecast. Others only show a thick target."""
    target, across = forecast.target, missed.copy()
    if not isinstance(target, PointCloud) or not missed.any():
        return across
    vertices = PointCloud(target.points[forecast.vertices], target.periods)
    starts = target.points[forecast.foretold[missed]]
    steps = target.displacements(starts, target.points[forecast.images[missed]])
    depths = [
        nearest(vertices, moved(vertices, starts, share * steps), 1, 1)[0][:, 0]
        for share in (0.25, 0.5, 0.75)
    ]
    # Round an angle, the hole is not in the coordinates.
    round_an_angle = (np.abs(steps) > vertices.periods / 5)[:, vertices.periods > 0].any(axis=1)
    least = max(_DEPTH * forecast.target_size, forecast.target_spacing)
    across[missed] = round_an_angle | (np.max(depths, axis=0) > least)
    return across


def _misses_together(
    forecast: Forecast, missed: Flags, among: Flags | None, least_share: float, threads: int
) -> Integers:
    """Strays are spread evenly. Misses in one place are a part of the map that was not seen."""
    rows = forecast.rows
    if among is not None:
        rows, missed = rows[among], missed[among]
    places = np.flatnonzero(missed)[:_MISSES_TRIED]
    if len(places) < _FEWEST_TOGETHER:
        return places[:0]
    from scipy.special import bdtrc

    cloud, most = forecast.cloud, _NEIGHBOURHOODS[-1] + 1
    if isinstance(cloud, PointCloud):
        points = PointCloud(cloud.points[rows], cloud.periods)
        near = nearest(points, points.points[places], most, threads)[1]
    else:
        near = np.argsort(cloud.between(rows[places, None], rows), axis=1, kind="stable")[:, :most]
    counts = np.cumsum(missed[near[:, 1:]], axis=1)
    usual = float(missed.mean())
    least = np.clip(_TIMES_THE_MISSES * usual, least_share, _MAJORITY)
    chances = np.ones(len(places))
    for size in (size for size in _NEIGHBOURHOODS if size <= counts.shape[1]):
        count = counts[:, size - 1]
        chance = np.where(count >= least * size, bdtrc(count - 1, size, usual), 1)
        chances = np.minimum(chances, chance)
    order = np.argsort(chances, kind="stable")
    return rows[places[order[chances[order] < _CHANCE / len(places)]]]


def _passes_differ(forecast: Forecast, missed: Flags) -> bool:
    """Whether a recording that comes back to a place goes elsewhere than the time before.

    Neighbours in time agree under any smooth recording, and so prove nothing.
    """
    cloud, rows = forecast.cloud, forecast.rows
    in_time = np.sort(rows)
    lag = 1
    while 4 * lag < len(rows):
        apart = cloud.between(in_time[:-lag], in_time[lag:])
        if np.median(apart) > forecast.source_size:
            break
        lag += max(1, lag // 3)
    if lag == 1:
        return False
    # A disturbance spoils some images of a pass. A drift out of step spoils them all.
    totals = np.cumsum(missed[np.argsort(rows)])
    length = max(_RADII_IN_A_PASS * lag, int(_SHORTEST_DRIFT * len(rows)))
    if np.any(totals[length:] - totals[:-length] > _MISSES_OF_A_DRIFT * length):
        return True
    ranks = np.searchsorted(in_time, rows)
    asked, offered = slice(_ROWS_ASKED_FOR_PASSES), slice(_ROWS_OFFERED_FOR_PASSES)
    distances = cloud.between(rows[asked, None], rows[offered])
    distances[np.abs(ranks[asked, None] - ranks[offered]) <= 2 * lag] = np.inf
    others = distances.argmin(axis=1)
    returns = np.flatnonzero(distances.min(axis=1) < forecast.source_size / 3)
    # A single turn meets itself only at its two ends.
    if len(returns) < len(others) / 6:
        return False
    differ = forecast.misses(forecast.foretold[returns], forecast.foretold[others[returns]])
    return bool(differ.mean() > (1 - _LEAST_AGREEMENT) / 2)
