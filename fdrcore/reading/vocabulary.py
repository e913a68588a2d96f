"""The words that column names are made of. The rules are about words, not about tools.

Names are compared in lower case and without spaces or punctuation, so "fold change" stands for
"FoldChange" and "fold_change" too.
"""

from dataclasses import dataclass
from itertools import product


def _phrases(text: str) -> frozenset[str]:
    """Those of a list with commas between them, each without its spaces."""
    return frozenset("".join(item.split()) for item in text.split(","))


def _combinations(*parts: str) -> frozenset[str]:
    """Every way to take one phrase of each list. An empty phrase makes that part optional."""
    return frozenset(map("".join, product(*map(_phrases, parts))))


@dataclass(frozen=True)
class Phrases:
    """Phrases that mark one kind of column, by where in its name they must stand."""

    anywhere: frozenset[str] = frozenset()
    whole: frozenset[str] = frozenset()
    first: frozenset[str] = frozenset()
    last: frozenset[str] = frozenset()


# Raw p-values. These are single words of a name.
_P_VALUE = "pval, pvals, pvalue, pvalues, pvalor, pwert, pv"
_RAW = "raw, nom, unadj, uncorr"
_TESTS = "perm, emp, wald, lrt, min, meta, exact, fisher, anova, ttest, hyper"
P_VALUE = (
    _combinations(f", {_RAW}, nominal, {_TESTS}", _P_VALUE, ", raw, nom")
    | _combinations(_RAW, "p")
    | _combinations("n, p, b", "pval")
    | _combinations("p", f"{_RAW}, unc, perm, emp")
)
P_ABBREVIATION = (
    _phrases("p, ep, emp1")
    | _combinations("prob", "t, f, z, chisq")
    | _combinations("p", "ttest, anova, lrt, wald, meta, fisher")
)
P_VAGUE = _phrases("sig, signif, significance, prob, probability, unadj")
RAW = _phrases(f"{_RAW}, nominal, unc")
BESIDE_P = _phrases(
    "wald, lrt, score, perm, permutation, emp, empirical, fisher, exact, anova, t, f, z, test,"
    "ttest, chisq, chi, wilcox, wilcoxon, lmm, logrank, meta, two, one, tail, tailed, sided, 2, 1"
)
VALUE_IN_OTHER_LANGUAGES = _phrases(
    "valeur, valor, valore, valoare, wert, waarde, värde, værdi, verdi, arvo, wartość, hodnota,"
    "érték, değeri, nilai, τιμή, значение, значення, уровень, de, di, do, 值, 値, 값"
)
# Scripts that have no spaces, and words that mean "significance probability".
P_VALUE_WITHIN_A_WORD = (
    *("p值", "p値", "p값", "pバリュー", "有意確率", "유의확률", "显著性", "顯著性"),
    *("signifikanz", "значимость"),
)
# P-values that stand beside a result without being it.
ASSUMPTION_CHECK = Phrases(
    anywhere=_phrases(
        "shapiro, kolmogorov, lilliefors, normality, levene, bartlett, mauchly, sphericity,"
        "equality of variances, homogeneity of variance, homogeneity of variances"
    )
)
SIDE_TEST = Phrases(
    anywhere=ASSUMPTION_CHECK.anywhere
    | _phrases("het, heterogeneity, hwe, old, intercept, const, constant, cons")
    | _phrases("filter, prefilter, screen, screening, prescreen")
)
# One test of all the contrasts together
OMNIBUS = _phrases("f, global, omnibus, overall, anova")
PERMUTED = _phrases("perm, permutation, permuted, emp, empirical, ppval") | _combinations(
    "perm, emp", _P_VALUE
)
ABOUT_P_VALUES = _phrases("rank, ranking, cutoff, threshold, stars")
Z_SCORE = _phrases("z, zscore, zvalue, zval, zstat")

# Adjusted values
ADJUSTED = (
    _combinations(
        ", p, pval, pvalue",
        "adj, adjust, adjusted, fdr, bh, bonf, bonferroni, holm, fwe, fwer, corr, corrected",
        ", p, pval, pvalue",
    )
    | _combinations("q, s", "val, vals, value, values")
    | _phrases("q, lfdr, localfdr, lfsr, benjamini, hochberg, yekutieli, sidak, hommel, bky, emp2")
    | _phrases("tukey, dunnett")
)
ADJUSTED_STEMS = _phrases(
    "bonf, ajust, corrig, korrigiert, adjustiert, aggiust, corrett, corregid, gecorrigeerd,"
    "justerad, skoryg, düzeltil, скорр, поправ"
)
ADJUSTED_WITHIN_A_WORD = _phrases("校正, 调整, 調整, 矫正, 補正, 보정, 조정, 수정, q值, q値, q값")
UNADJUSTED_WITHIN_A_WORD = _phrases(
    "未校正, 未调整, 未調整, 未補正, 補正前, 調整前, 校正前, 보정전"
)
# These mark an adjusted p-value only beside a word for p; alone they may qualify anything.
QUALIFIERS = _phrases("adj, adjust, adjusted, corr, corrected, tukey, dunnett")
# Not raw p-values, but not made from the list of them either.
NO_ADJUSTMENT = Phrases(anywhere=_phrases("lfdr, local fdr, locfdr, lfsr, svalue, svalues, sval"))
FAMILY_WISE_STEMS = ("bonf", "fwe", "holm", "sidak")

# Each ranking runs from the best sign to the weakest.
LABELS = (
    Phrases(last=_phrases("symbol, symbols, gene name, gene names, ext gene, hgnc, feature name")),
    Phrases(
        whole=_phrases(
            "gene, genes, term, terms, pathway, name, term name, feature, protein, metabolite,"
            "snp, rsid, accession"
        )
    ),
    Phrases(
        anywhere=_phrases(
            "gene, protein, feature, probe, probeid, marker, variant, taxon, compound, id, ids,"
            "name, label"
        ),
        whole=_phrases("description, region, locus, motif, peak, pair"),
    ),
)
NOT_A_NAME = Phrases(
    last=_phrases("sequence, seq, consensus, type, biotype, class, category, group, ontology")
)

PART_OF_A_FEATURE = Phrases(
    anywhere=_phrases(
        "exon, intron, junction, feature id, transcript, isoform, peptide, probe, guide, sgrna,"
        "residue"
    )
)

# Effects
LOG_RATIO = Phrases(
    anywhere=_combinations("lfc, l2fc", ", s")
    | _combinations(
        "log, log2, log10, ln", "fc, fold, fold change, ratio, or, odds, odds ratio, hr", ", s"
    )
)
DIFFERENCE = Phrases(
    anywhere=_combinations(
        "beta, coef, coefficient, estimate, effect, effect size, difference, diff, delta, slope",
        ", s",
    )
    | _phrases("nes")
)
FOLD = Phrases(
    anywhere=_combinations("fc, fold change, fold regulation, fold enrichment", ", s")
    | _combinations("odds, hazard, risk", "ratio"),
    whole=_phrases("fold"),
    first=_phrases("or, hr, rr, irr"),
)
ANY_RATIO = Phrases(anywhere=_phrases("ratio"))  # as often a share as a fold change
EFFECTS = (
    LOG_RATIO,
    DIFFERENCE,
    FOLD,
    ANY_RATIO,
    Phrases(whole=_phrases("b, es, rho, r, cor, corr, correlation, cohens d, cohen d, hedges g")),
)
NOT_THE_EFFECT = Phrases(
    anywhere=_phrases(
        "se, std, stderr, error, sd, ci, lower, upper, allele, var, variance, bg, gene, freq, abs,"
        "absolute, count, variability, weight"
    )
)
# Test statistics
SIGNED_STATISTIC = Phrases(
    whole=_phrases("t, z, stat, statistic, zscore, zvalue, zstat")
    | _combinations("t", "stat, value, statistic, ratio"),
    first=_phrases("t, z"),
    last=_phrases("t, z, zscore, tstat"),
)
UNSIGNED_STATISTIC = Phrases(whole=_combinations("f, lr, chisq, chi2, wald", ", stat, statistic"))
# Known to tell a test's power, and nothing about a null p-value.
COVARIATE = Phrases(
    whole=_phrases("base mean, log cpm, mean obs, maf, af, eaf, a1 freq, af allele2")
    | _combinations(
        "mean, ave, avg, average", "count, counts, expr, expression, intensity, abundance"
    )
    | _combinations("alt, minor allele, effect allele, alt allele, allele", "freq, frequency")
    | _combinations("overall, total", "sd, var, variance, mean")
)
STANDARD_ERROR = Phrases(
    anywhere=_phrases("se, sem, stderr, std err, std error, standard error, lfcse, sebeta")
)
GROUP_SUMMARY = Phrases(anywhere=_phrases("mean, ave, avg, average, median, pct, freq, sd, var"))
ONE_GROUP = Phrases(
    anywhere=_phrases("control, controls, ctrl, ctl, case, cases, treated, untreated, treatment")
    | _phrases("wt, ko, mutant, tumor, tumour, normal, vehicle, mock"),
    last=_phrases("a, b, 1, 2") | _combinations("group, condition, mean", "a, b, 1, 2"),
)
DEGREES_OF_FREEDOM = Phrases(
    whole=_phrases("df, dof, ddf, den df, parameter, degrees of freedom")
    | _combinations("df", "total, residual, error")
)
_INTERVAL = "ci, conf, ci95, 95ci"
INTERVAL_LOW = Phrases(
    anywhere=_combinations(_INTERVAL, "l, low, lo") | _phrases("lower, lcl, l95")
)
INTERVAL_HIGH = Phrases(
    anywhere=_combinations(_INTERVAL, "r, u, high, hi") | _phrases("upper, ucl, u95")
)

# Places in the genome
CHROMOSOME = Phrases(whole=_phrases("chr, chrom, chromosome, seqname, seqnames, chr id"))
POSITIONS = (
    Phrases(whole=_phrases("pos, position, bp, genpos, base pair location, chr pos")),
    Phrases(whole=_combinations(", chrom", "start, beg, begin")),
)
