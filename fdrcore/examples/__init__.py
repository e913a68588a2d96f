"""Example tables that ship with the package, with their credit."""

from dataclasses import dataclass
from importlib.resources import files


@dataclass(frozen=True)
class Example:
    """A table that ships with the package. `more_files` are further contrasts of its study."""

    title: str
    file_name: str
    credit: str
    more_files: tuple[str, ...] = ()

    def read_bytes(self) -> bytes:
        return files(__name__).joinpath(self.file_name).read_bytes()

    def read_all(self) -> list[tuple[bytes, str]]:
        names = (self.file_name, *self.more_files)
        return [(files(__name__).joinpath(name).read_bytes(), name) for name in names]


YEAST_BATCH = Example(
    "One yeast strain against itself",
    "yeast_batch.csv.gz",
    "DESeq2 on the counts of Schurch et al. (2016, RNA 22:839), from bartongroup/profDGE48 (MIT "
    "licence; © 2016 Cole, Gierlinski, Schofield and Schurch, University of Dundee).",
)
EXAMPLES = {
    "airway": Example(
        "Airway RNA-seq study",
        "airway_dexamethasone.csv",
        "DESeq2 results, dexamethasone against untreated, for the airway smooth muscle cells of "
        "Himes et al. (2014, PLoS ONE 9:e99625; GEO GSE52778). Symbols are from org.Hs.eg.db.",
    ),
    "golub": Example(
        "Leukaemia study",
        "golub_leukemia.csv",
        "Welch t-tests, AML minus ALL, on the genes of Golub et al. (1999, Science 286:531), as "
        "distributed in Bioconductor's multtest.",
    ),
    "hedenfalk": Example(
        "Breast cancer study",
        "hedenfalk_breast_cancer.csv",
        "Permutation p-values, BRCA1 against BRCA2 tumours, from Hedenfalk et al. (2001, NEJM "
        "344:539), as distributed in Bioconductor's qvalue. Gene labels are row numbers.",
    ),
    "fusions": Example(
        "Three leukaemia contrasts",
        "BCR_ABL.csv",
        "limma results for three gene fusions, each against the same 42 patients with none, in the "
        "B-cell leukaemias of Chiaretti et al. (2004, Blood 103:2771), as distributed in "
        "Bioconductor's ALL (Artistic-2.0). Symbols are from annotate.",
        ("ALL1_AF4.csv", "E2A_PBX1.csv"),
    ),
    "table1": Example(
        "The paper's five features",
        "paper_table1.csv",
        "Table 1 of Murray and Blume (2020). Try a threshold of 0.07.",
    ),
    "simulated": Example(
        "The paper's 100 tests",
        "paper_simulation.csv",
        "The simulated example of Murray and Blume (2020): 80 null tests and 20 real effects.",
    ),
}
