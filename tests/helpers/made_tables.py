import numpy as np
from scipy.stats import norm

RANDOM = np.random.default_rng(0)
Z = RANDOM.standard_normal(400) + RANDOM.choice([0, 4, -4], 400, p=[0.7, 0.15, 0.15])
P, B = 2 * norm.sf(abs(Z)), Z * RANDOM.uniform(0.2, 0.4, 400)
GENES = [f"G{at}" for at in range(400)]
