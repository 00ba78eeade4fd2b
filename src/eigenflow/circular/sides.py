"""The phases of the source or the target of a sample."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import places_of
from eigenflow.circular.protractor import Protractor
from eigenflow.errors import InputError
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample


class TooFine(InputError):
    """There are loops, but no phases for them."""


@dataclass(frozen=True)
class Side:
    protractor: Protractor
    sample: Sample  # in which the loops were found

    def of_points(self, pairs: Pairs, rows: Integers) -> Floats:
        own = self.proposed or pairs
        return self.protractor(places_of(own.cloud, rows), len(own.fitted[0]))

    def of_images(self, pairs: Pairs, rows: Integers) -> Floats:
        own = self.proposed or pairs
        # A side that was looked at alone has no images of its own.
        places = (own if own.images.ndim == 2 else pairs).images[rows]
        if places.ndim == 1:
            places = places_of(own.target, places.astype(np.int64))
        return self.protractor(places, len(own.fitted[1]))

    def is_wave(self, side: int) -> bool:
        return self.proposed is not None and self.proposed.waves[side]

    @property
    def proposed(self) -> Pairs | None:
        return self.sample.condensation.pairs if self.sample.condensation else None
