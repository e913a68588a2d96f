import numpy as np
import pandas as pd

from fdrcore import analyze_table
from tests.helpers.shortlists import SMALL
from tests.samples import (
    study_of,
)


def test_a_name_is_found_inside_a_cell_of_several():
    genes = ["HLA-A;HLA-B", "HLA-B /// X", "HLA-BB", "HLA-B", "Y, hla-b"]
    study = analyze_table(pd.DataFrame({"gene": genes, "p": [0.1, 0.2, 0.3, 0.4, 0.9]}))
    shortlist = study.narrowed(names=["HLA-B", "X", "HLA"], any_verdict=True).shortlist
    assert study.table.table.gene[shortlist.rows].tolist() == [
        one for one in genes if one != "HLA-BB"
    ]
    assert shortlist.names_not_found == ["HLA"]


def test_search_prefers_exact_names_and_lists_the_rest():
    index = study_of(SMALL).prepared.name_index
    for query, rows, missing in [
        ("dusp1", [0, 4], []),
        ("DUSP", [0, 1, 4], []),
        ("tnf alpha, DUSP10; nope", [1, 2], ["nope"]),
        ("DUSP10 far ([", [1, 6], ["(["]),
        ("NF al", [2], []),
    ]:
        found = index.search(query)
        assert (np.flatnonzero(found.rows).tolist(), found.missing) == (rows, missing)
