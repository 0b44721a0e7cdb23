"""The registry of models. A model's place in it fixes its colour, so add new ones at the end."""

from . import changing_hazard, concave, failure_rate, flexible, s_shaped, unbounded
from .base import Model

_REGISTERED: tuple[type[Model], ...] = (
    failure_rate.JelinskiMoranda,
    failure_rate.Geometric,
    concave.GoelOkumoto,
    s_shaped.DelayedS,
    flexible.Weibull,
    unbounded.MusaOkumoto,
    s_shaped.InflectionS,
    unbounded.ConstantRate,
    unbounded.PowerLawProcess,
    concave.Pareto,
    flexible.LogLogistic,
    flexible.Gamma,
    flexible.Lognormal,
    flexible.InverseWeibull,
    flexible.Bathtub,
    concave.Hyperexponential,
    concave.StableMixed,
    s_shaped.TruncatedNormal,
    s_shaped.Gompertz,
    s_shaped.TruncatedMinimum,
    failure_rate.ImperfectDebugging,
    failure_rate.PowerType,
    failure_rate.ExponentialType,
    failure_rate.FaultExposure,
    changing_hazard.SchickWolverton,
    changing_hazard.ModifiedSchickWolverton,
    changing_hazard.Lipow,
    changing_hazard.LittlewoodVerrall,
)

MODELS: dict[str, Model] = {model.name: model() for model in _REGISTERED}
PRESETS = {
    "sfrat": tuple(MODELS)[:5],
    # One model for each way that a test tends to go, all of which take times and counts alike.
    "recommended": (
        "goel-okumoto",
        "delayed-s",
        "weibull",
        "musa-okumoto",
        "inflection-s",
        "constant-rate",
        "log-logistic",
    ),
    "all": tuple(MODELS),
}

__all__ = ["MODELS", "PRESETS", "Model"]
