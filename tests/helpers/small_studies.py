import numpy as np

from fdrcore import analyze_table
from tests.samples import gene_table

EVEN = np.sort((np.arange(1, 5001) * np.sqrt(2)) % 1) * 0.999 + 0.001


def study_of_p(p, **settings):
    return analyze_table(gene_table(p), **settings)
