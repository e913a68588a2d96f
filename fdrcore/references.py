"""The full reference for each citation that a methods paragraph can hold."""

REFERENCES = {
    "Benjamini and Bogomolov 2014": "Benjamini Y, Bogomolov M (2014). Selective inference on "
    "multiple families of hypotheses. Journal of the Royal Statistical Society B 76:297–318. "
    "doi:10.1111/rssb.12028",
    "Benjamini and Heller 2008": "Benjamini Y, Heller R (2008). Screening for partial conjunction "
    "hypotheses. Biometrics 64:1215–1222. doi:10.1111/j.1541-0420.2007.00984.x",
    "Benjamini and Hochberg 1995": "Benjamini Y, Hochberg Y (1995). Controlling the false "
    "discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal "
    "Statistical Society B 57:289–300. "
    "doi:10.1111/j.2517-6161.1995.tb02031.x",
    "Benjamini and Yekutieli 2001": "Benjamini Y, Yekutieli D (2001). The control of the false "
    "discovery rate in multiple testing under dependency. Annals of Statistics 29:1165–1188. "
    "doi:10.1214/aos/1013699998",
    "Benjamini, Krieger and Yekutieli 2006": "Benjamini Y, Krieger AM, Yekutieli D (2006). "
    "Adaptive linear step-up procedures that control the false discovery rate. Biometrika "
    "93:491–507. "
    "doi:10.1093/biomet/93.3.491",
    "Bonferroni 1936": "Bonferroni CE (1936). Teoria statistica delle classi e calcolo delle "
    "probabilità. Pubblicazioni del R Istituto Superiore di Scienze Economiche e Commerciali di "
    "Firenze 8:3–62.",
    "Efron 2004": "Efron B (2004). Large-scale simultaneous hypothesis testing: the choice of a "
    "null hypothesis. Journal of the American Statistical Association 99:96–104. "
    "doi:10.1198/016214504000000089",
    "Genovese, Roeder and Wasserman 2006": "Genovese CR, Roeder K, Wasserman L (2006). False "
    "discovery control with p-value weighting. Biometrika 93:509–524. "
    "doi:10.1093/biomet/93.3.509",
    "Goeman and Solari 2011": "Goeman JJ, Solari A (2011). Multiple testing for exploratory "
    "research. Statistical Science 26:584–597. "
    "doi:10.1214/11-STS356",
    "Goeman et al. 2019": "Goeman JJ, Meijer RJ, Krebs TJP, Solari A (2019). Simultaneous control "
    "of all false discovery proportions in large-scale multiple hypothesis testing. Biometrika "
    "106:841–856. "
    "doi:10.1093/biomet/asz041",
    "Hochberg 1988": "Hochberg Y (1988). A sharper Bonferroni procedure for multiple tests of "
    "significance. Biometrika 75:800–802. "
    "doi:10.1093/biomet/75.4.800",
    "Holm 1979": "Holm S (1979). A simple sequentially rejective multiple test procedure. "
    "Scandinavian Journal of Statistics 6:65–70.",
    "Ignatiadis et al. 2016": "Ignatiadis N, Klaus B, Zaugg JB, Huber W (2016). Data-driven "
    "hypothesis weighting increases detection power in genome-scale multiple testing. Nature "
    "Methods 13:577–580. "
    "doi:10.1038/nmeth.3885",
    "Jiang and Doerge 2008": "Jiang H, Doerge RW (2008). Estimating the proportion of true null "
    "hypotheses for multiple comparisons. Cancer Informatics 6:25–32. "
    "doi:10.1177/117693510800600001",
    "McCarthy and Smyth 2009": "McCarthy DJ, Smyth GK (2009). Testing significance relative to a "
    "fold-change threshold is a TREAT. Bioinformatics 25:765–771. "
    "doi:10.1093/bioinformatics/btp053",
    "Meinshausen and Rice 2006": "Meinshausen N, Rice J (2006). Estimating the proportion of false "
    "null hypotheses among a large number of independently tested hypotheses. Annals of "
    "Statistics 34:373–393. "
    "doi:10.1214/009053605000000741",
    "Murray and Blume 2021": "Murray MH, Blume JD (2021). FDRestimation: flexible false discovery "
    "rate computation in R. F1000Research 10:441. doi:10.12688/f1000research.52999.2",
    "Nettleton et al. 2006": "Nettleton D, Hwang JTG, Caldo RA, Wise RP (2006). Estimating the "
    "number of true null hypotheses from a histogram of p values. Journal of Agricultural, "
    "Biological, and Environmental Statistics 11:337–356.",
    "Phipson and Smyth 2010": "Phipson B, Smyth GK (2010). Permutation p-values should never be "
    "zero: calculating exact p-values when permutations are randomly drawn. Statistical "
    "Applications in Genetics and Molecular Biology 9:39. "
    "doi:10.2202/1544-6115.1585",
    "Pounds and Cheng 2006": "Pounds S, Cheng C (2006). Robust estimation of the false discovery "
    "rate. Bioinformatics 22:1979–1987.",
    "Šidák 1967": "Šidák Z (1967). Rectangular confidence regions for the means of multivariate "
    "normal distributions. Journal of the American Statistical Association 62:626–633. "
    "doi:10.1080/01621459.1967.10482935",
    "Simes 1986": "Simes RJ (1986). An improved Bonferroni procedure for multiple tests of "
    "significance. Biometrika 73:751–754. doi:10.1093/biomet/73.3.751",
    "Storey and Tibshirani 2003": "Storey JD, Tibshirani R (2003). Statistical significance for "
    "genomewide studies. Proceedings of the National Academy of Sciences 100:9440–9445. "
    "doi:10.1073/pnas.1530509100",
    "Storey, Taylor and Siegmund 2004": "Storey JD, Taylor JE, Siegmund D (2004). Strong control, "
    "conservative point estimation and simultaneous conservative consistency of false discovery "
    "rates: a unified approach. Journal of the Royal Statistical Society B 66:187–205. "
    "doi:10.1111/j.1467-9868.2004.00439.x",
}
OUR_PAPER = "Murray and Blume 2021"


class Citations:
    """Gives citations as they stand in a sentence, and notes which were given."""

    def __init__(self) -> None:
        self._cited: set[str] = set()

    def __call__(self, *citations: str) -> str:
        self._cited.update(citations)
        return "; ".join(citations)

    def unless_cited(self, citation: str) -> str:
        """Empty for a work that the paragraph has cited already."""
        return "" if citation in self._cited else self(citation)

    @property
    def references(self) -> list[str]:
        return [reference for key, reference in REFERENCES.items() if key in self._cited]
