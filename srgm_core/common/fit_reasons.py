"""The sentences that `Fit.reason` and `Fit.notes` hold."""

from . import words

FITTED = {"mle": "Finite parameters maximise the likelihood.", "least-squares": "Finite parameters fit closest."}
AT_EDGE = (
    "No finite parameters fit best: the fit improves until a parameter reaches the end of its range. "
    "The answers come from the curve at that edge."
)
SPIKE = (
    "No finite parameters fit best: the curve tends to a jump, with every failure where the data has them and none "
    "before or after. Its parameters mean nothing, and nor does its outlook."
)
SPREAD = "It needs failure times, so each interval's failures were spread evenly over it."
REPEATS = "N0 is below the failures seen, because a fault whose fix failed is counted once, however often it fails."
_LIMITS = {
    "constant-rate": "a constant failure rate, because it finds no growth in the data",
    "power-law": "the power law, in which faults never run out",
    "musa-okumoto": "Musa-Okumoto, in which faults never run out",
    "geometric": "the geometric model, in which faults never run out",
    "linear-rise": "a steadily rising failure rate, because it finds no growth in the data",
    "exponential-rise": "an exponentially rising failure rate, because it finds no growth in the data",
    "lengthening-waits": "waits that lengthen by a fixed amount at each fix",
    "stable-mixed": "a Weibull curve, with no late rise",
}
NO_LIKELIHOOD = "The model gives this data no likelihood at all, whatever its parameters."
NEEDS_COUNTS = "This model is defined on counts per interval, and the data holds failure times."


def too_few(parameters: int, rows: int, noun: str) -> str:
    return f"Its {parameters} parameters can't be estimated from {words.count(rows, noun)}."


def tends_to(name: str, title: str) -> str:
    """Say which model a fit has reached as its limit."""
    limit = _LIMITS.get(name, f"the simpler {title} model")
    return f"No finite parameters fit best: the model tends to {limit}. The answers come from that."
