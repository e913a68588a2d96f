import io

import numpy as np
import pandas as pd

from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions
from tests.samples import healthy

NAMES = ["IL-6", "P", "16S", "crp", "age"]
PAIRS = healthy(10).round(6).clip(1e-6)
UPPER = np.zeros((5, 5))
UPPER[np.triu_indices(5, 1)] = PAIRS
WHOLE = UPPER + UPPER.T


def in_shape(study):
    data = b"".join(file_content(study, "csv", TableOptions(input_shape=True)))
    return pd.read_csv(io.BytesIO(data), index_col=0)
