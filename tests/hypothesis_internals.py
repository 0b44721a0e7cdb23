"""The one use of Hypothesis's private names."""

from hypothesis.internal.conjecture import providers

NAMES = ("_get_local_constants", "_local_constants")
MISSING = [name for name in NAMES if not hasattr(providers, name)]


def ignore_constants_of_imported_modules():
    """Hypothesis draws on the modules imported so far, which differ with how tests are dealt to processes."""
    if not MISSING:
        providers._get_local_constants = lambda: providers._local_constants
