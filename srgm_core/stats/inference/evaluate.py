"""Every measure for several models, as a data frame."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING

from srgm_core.data.checks import require_failure_data, require_failures
from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting import fit
from srgm_core.stats.models import PRESETS

from .goodness_of_fit import goodness_of_fit
from .measures import akaike_weights, measures, training_part
from .prequential import prequential

if TYPE_CHECKING:
    import pandas as pd


def evaluate(data: FailureData, models: Iterable[str] = PRESETS["sfrat"], holdout: float = 0.1) -> "pd.DataFrame":
    """Fit several models, and tabulate how well each fits and predicts.

    Information criteria compare only rows with the same `likelihood`. Of models that come to the same curve, one has
    the Akaike weight, and the others 0.

    Parameters
    ----------
    data : FailureData
        The failures.
    models : iterable of str, optional
        Names from docs/models.md. By default, SFRAT's five.
    holdout : float, default 0.1
        The share at the end of the data that the held-out measures predict.

    Returns
    -------
    pandas.DataFrame
        A row for each model, and a column for each measure. A measure that doesn't exist is NaN.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> srgm.evaluate(data, ["goel-okumoto", "weibull"])["aic"].round(1).to_dict()
    {'goel-okumoto': 261.3, 'weibull': 262.9}
    """
    import pandas as pd

    require_failure_data(data)
    require_failures(data, "A comparison of models")
    training = training_part(data, holdout)
    fits = [fit(data, name) for name in ([models] if isinstance(models, str) else models)]
    weights = akaike_weights(fits)
    rows = {
        each.model: {
            "status": each.status,
            "likelihood": each.likelihood,
            **measures(each, fit(training, each.model) if training else None),
            "akaike_weight": weights.get(each.model, math.nan),
            **asdict(goodness_of_fit(each)),
            "prequential": record.score if (record := prequential(each)) else math.nan,
        }
        for each in fits
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
