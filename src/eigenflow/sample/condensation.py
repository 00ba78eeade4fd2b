"""What condensing did to a sample, for those who describe, draw or store it."""

from dataclasses import dataclass

from eigenflow.arrays import Floats, Integers


@dataclass(frozen=True)
class Condensation:
    # By input row, as measured but in the coordinates of the landmarks; NaN in rows without a pair.
    points: Floats
    image_points: Floats
    set_aside: Integers  # the rows that were too isolated to shape a landmark
