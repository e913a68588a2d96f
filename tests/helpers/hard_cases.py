import numpy as np
import pandas as pd
from scipy.special import ndtr


def counts_table(high_sd, low_sd, count=20_000):
    """Nothing is real, and the width of the null depends on the mean count."""
    random = np.random.default_rng(0)
    mean = random.lognormal(3, 2.5, count)
    z = random.standard_normal(count) * np.where(mean > np.median(mean), high_sd, low_sd)
    p = np.where(random.random(count) < 0.05, np.nan, 2 * ndtr(-abs(z)))
    return pd.DataFrame({"gene": [f"g{at}" for at in range(count)], "baseMean": mean, "p": p})
