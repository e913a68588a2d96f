from tests.samples import as_csv

SMALL = as_csv(
    gene=["DUSP1", "DUSP10", "TNF alpha", "=A1", "DUSP1", "", "far"],
    OR=[4, 0.25, 1.5, 0.5, 3, 2, 9],
    p=[1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 0.9],
)
