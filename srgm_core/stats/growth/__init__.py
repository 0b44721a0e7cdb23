"""Growth along a power law: Duane's line and the Crow-AMSAA model."""

from .crow import crow_amsaa
from .power_law import duane

__all__ = ["crow_amsaa", "duane"]
