"""What files of format 1 hold differently."""

from typing import Any, cast

import numpy as np

from eigenflow.reasons import Reason
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs
from eigenflow.storage.archive import Archive
from eigenflow.storage.input_pairs import unpack_clouds

# They give the reason for "no action" as a sentence, which must stay here to the letter.
_REASONS = {
    "no class stands out from the noise": Reason.NO_CLASS,
    "no class of the target stands out from the noise": Reason.NO_TARGET_CLASS,
    "no class is alive at that scale and outlives the shift": Reason.NONE_AT_SCALE,
    "the classes cannot be read at that scale": Reason.NOT_AT_SCALE,
    "two primes give different answers, so there is no integer matrix on these classes": (
        Reason.NOT_INTEGRAL
    ),
    "the map stretches nearby points so far that the classes are filled in before their images "
    "can be read": Reason.STRETCHED,
    "the map mixes the classes with noise at every scale": Reason.MIXED,
    "the classes are never all alive at one scale": Reason.APART,
    "the map is not continuous along the classes at any scale at which they live": (
        Reason.NOT_IN_DOMAIN
    ),
}


def upgraded(header: dict[str, Any]) -> dict[str, Any]:
    """The header as today's format has it. Nothing was condensed then."""
    dimensions = {
        dim: facts | {"reason": facts["reason"] and _REASONS[facts["reason"]]}
        for dim, facts in header["dimensions"].items()
    }
    options = header["options"] | {"denoise": False}
    added = {"condensed": None, "doubt": None, "on_landmarks": False}
    return header | added | {"options": options, "dimensions": dimensions}


def pairs_in(header: dict[str, Any], archive: Archive) -> Pairs:
    """They hold no input apart from the sample, so its rows and its moved images stand for it."""
    cloud, target = unpack_clouds(header, archive)
    images = archive.indices("images", (len(cloud),), len(cloud), least=-1)
    notes, origin = tuple(map(str, header["notes"])), cast(Origin, dict(header["origin"]))
    return Pairs(cloud, target, images, np.flatnonzero(images >= 0), notes, origin)
