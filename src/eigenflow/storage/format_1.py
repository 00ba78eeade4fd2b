"""What files of format 1 hold differently."""

from eigenflow.reasons import Reason

# They give the reason for "no action" as a sentence, which must stay here to the letter.
REASONS = {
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
