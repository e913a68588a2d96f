"""Finding the columns that go with the p-values: labels, effects, adjusted values, groups."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.notices import Notice, notice
from fdrcore.phrasing import counted, listed, quoted
from fdrcore.reading.columns.p_column import sample_numbers
from fdrcore.reading.headers import meaning, words
from fdrcore.reading.numbers import matches
from fdrcore.reading.spellings import is_fraction, is_text
from fdrcore.reading.text.tables import TextTable

_LABEL_NAMES = (
    r"\b(symbols?|genesymbol|gene names?|ext gene|hgnc)$",
    r"^(genes?|terms?|pathway|description|name|term name|feature|protein|metabolite|snp|rsid)$",
    r"\b(gene|protein|feature|probe|probeid|marker|variant|taxon|compound|id|ids|name|label)\b",
)
_LOG_EFFECT = (
    r"\b(lfc|l2fc|log\d* ?(fc|fold ?change|ratio|or|odds|hr)|ln ?(fc|or|hr))\b",
    r"\b(beta|coef|coefficient|estimate|effect|difference|diff|delta|nes|slope)\b",
)
_RATIO = r"^(or|hr|rr|irr)\b|\b(fc|fold ?change|fold enrichment|(odds|hazard|risk) ?ratio)\b|ratio$"
_OTHER_EFFECT = r"^(b|es|rho|r|cor|correlation)$"
_NOT_THE_EFFECT = r"\b(se|std|stderr|error|sd|ci|lower|upper|allele|var|variance|bg|gene|freq)\b"
_STATISTIC = r"^(t|z|stat|statistic|zscore|zvalue|zstat|t ?(stat|value|statistic))$"
_COVARIATE = (
    r"^(base ?mean|ave ?expr|log ?cpm|mean obs"
    r"|(mean|ave|avg|average) (count|expr|intensity|abundance)\w*"
    r"|maf|e?af|a1 ?freq|(alt|minor|effect) (allele )?freq\w*|allele freq\w*|af allele2"
    r"|(overall|total) (sd|var|variance|mean))$"
)
_CHROMOSOME = r"^(chr|chrom|chromosome|seqnames?|chr id)$"
_POSITION = (
    r"^(pos|position|bp|genpos|base pair location|chr pos)$",
    r"^(chrom )?(start|beg|begin)$",
)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|okt|dez|sept)"
_DATE = (
    rf"(?i)^(\d{{1,2}}[-./] ?{_MONTH}(-\d+)?|{_MONTH}[- ]\d\d"
    r"|\d{4}-\d\d-\d\d( 00:00:00)?|\d{1,2}[/.]\d{1,2}[/.]\d{4})$"
)
_MOST_SUGGESTED_GROUPS = 200


def find_label_column(table: TextTable, p_column: str) -> str | None:
    def suitability(name: str) -> float:
        cells = table.cells.column(name)[:200].to_pylist()
        distinct = len(set(cells)) / len(cells)
        text = sum(map(is_text, cells)) / len(cells)
        named = _first_match(_LABEL_NAMES, name)
        is_row_number = cells == [str(n) for n in range(1, len(cells) + 1)]
        is_row_names = name in table.unnamed and name == table.names[0] and not is_row_number
        fractions = any(map(is_fraction, cells))
        if text < 0.5 and not (named and not fractions) and not (is_row_names and table.header_row):
            return 0
        is_list = np.mean([cell.count(",") + cell.count("/") for cell in cells]) > 2
        # In stacked contrasts the features repeat, so a clear name outweighs distinct values.
        weight = 1 if named > 1 and len(set(cells)) > 1 else min(1.5 * distinct, 1)
        bonus = 0 if is_list else (named + 1.5 * is_row_names) * weight
        return float(3 * distinct * (0.5 + text / 2) + bonus - 2 * is_list + 2 * text * distinct)

    candidates = [name for name in table.names[:100] if name != p_column]
    best = max(candidates, key=suitability, default=None)
    return best if best is not None and suitability(best) > 0 else None


def find_effect_column(table: TextTable, p_column: str) -> str | None:
    patterns = (*_LOG_EFFECT, _RATIO, _OTHER_EFFECT)
    ranks = {
        name: (_shared_words(name, p_column), rank)
        for name in table.names
        if (rank := _first_match(patterns, name)) and not _first_match([_NOT_THE_EFFECT], name)
        if name != p_column and not meaning(name) and is_numeric(table, name)
    }
    return max(ranks, key=lambda name: ranks[name], default=None)


def find_statistic_column(table: TextTable) -> str | None:
    """A signed test statistic, which tells the direction when no effect column does."""
    names = (name for name in table.names if _first_match([_STATISTIC], name))
    return next((name for name in names if is_numeric(table, name)), None)


def find_locus_columns(table: TextTable) -> tuple[str, str] | None:
    """The columns of chromosome and position, if there are both."""
    chromosome = next((name for name in table.names if _first_match([_CHROMOSOME], name)), None)
    places = [n for n in table.names if _first_match(_POSITION, n) and is_numeric(table, n)]
    if chromosome is None or not places:
        return None
    return chromosome, max(places, key=lambda name: _first_match(_POSITION, name))


def find_covariate_column(table: TextTable) -> str | None:
    """A column that is known to tell a test's power and nothing about a null p-value."""
    names = (name for name in table.names if _first_match([_COVARIATE], name))
    return next((name for name in names if is_numeric(table, name)), None)


def unfit_as_covariate(name: str) -> str | None:
    """What the column is, if its name shows that it is made from the comparison itself."""
    if (found := meaning(name)) and found.role != "z":
        return "another p-value"
    if found or _first_match([_STATISTIC, r"^(f|lr|chisq|chi2|wald)( ?stat(istic)?)?$"], name):
        return "a test statistic"
    is_effect = _first_match((*_LOG_EFFECT, _RATIO, _OTHER_EFFECT), name)
    return "an effect" if is_effect and not _first_match([_NOT_THE_EFFECT], name) else None


def is_log2(name: str) -> bool:
    return bool(re.search(r"(?i)log[\W_]?2|l2fc", name))


def is_ratio(name: str) -> bool:
    """Whether the name is that of an effect for which 1, not 0, means no change."""
    return bool(_first_match([_RATIO], name)) and not re.search(r"(?i)log|\bln", name)


def find_adjusted_column(table: TextTable, p_column: str) -> str | None:
    position = table.names.index(p_column)
    raw_columns = sum(bool(found and found.role == "p") for found in map(meaning, table.names))
    ranks = {}
    for at, name in enumerate(table.names):
        found = meaning(name)
        if found and found.role == "adjusted" and not found.logged and name != p_column:
            strict = bool(re.search(r"(?i)bonf|fwe|holm|sidak", name))
            partner = (_shared_words(name, p_column) if raw_columns > 1 else 0, not strict)
            if is_numeric(table, name):
                ranks[name] = (*partner, at > position, -abs(at - position))
    return max(ranks, key=lambda name: ranks[name], default=None)


def group_codes(column: pa.ChunkedArray) -> tuple[Indices, list[str]]:
    """Each row's group, numbered in order of first appearance, and the groups' names."""
    encoded = pc.dictionary_encode(column).combine_chunks()
    return np.asarray(encoded.indices), encoded.dictionary.to_pylist()


def find_group_columns(table: TextTable, used: set[str | None]) -> list[str]:
    """Columns with a few values that each cover several rows."""
    most = min(_MOST_SUGGESTED_GROUPS, table.cells.num_rows // 2)
    found = []
    for name in table.names[:100]:
        column = table.cells.column(name)
        first = set(column[:2000].to_pylist())
        if name in used or len(first) > most or any(map(is_fraction, first)):
            continue
        if 2 <= pc.count_distinct(column).as_py() <= most:
            found.append(name)
    return found


def column_that_explains_repeats(table: TextTable, label: str, groups: list[str]) -> str | None:
    """If labels repeat, the column within whose values they mostly do not."""
    if not groups:
        return None
    labels, names = group_codes(table.cells.column(label))
    named = np.array([name not in ("", "NA", ".", "-") for name in names])[labels]
    labels = labels[named].astype(np.int64)
    repeats = len(labels) - len(np.unique(labels))
    if repeats < max(2, 0.05 * len(labels)):
        return None

    def remaining(group: str) -> int:
        codes = group_codes(table.cells.column(group))[0][named]
        return len(labels) - len(np.unique(labels * _MOST_SUGGESTED_GROUPS + codes))

    not_features = [name for name in groups if _first_match(_LABEL_NAMES, name) < 2]
    best = min(not_features[:10], key=remaining, default=None)
    return best if best and remaining(best) <= 0.1 * repeats else None


def date_notices(table: TextTable, label: str | None) -> list[Notice]:
    """Warn of labels such as 1-Mar, in the label column and any other column of genes."""
    for name in table.names:
        if name != label and not re.search(r"(?i)gene|symbol", name):
            continue
        column = table.cells.column(name)
        dates = column.filter(matches(column, _DATE))
        if len(dates) and (len(dates) < len(column) or re.search(r"(?i)gene|symbol", name)):
            examples = listed([quoted(text) for text in dates[:3].to_pylist()], total=len(dates))
            labels = counted(len(dates), "label")
            return [notice("date_like_ids", column=quoted(name), labels=labels, examples=examples)]
    return []


def _first_match(patterns: tuple[str, ...] | list[str], name: str) -> int:
    """A rank that is higher the earlier the matching pattern stands; 0 if none matches."""
    phrase = " ".join(words(name))
    hits = (len(patterns) - at for at, pattern in enumerate(patterns) if re.search(pattern, phrase))
    return next(hits, 0)


def _shared_words(name: str, p_column: str) -> float:
    """Likeness in the words that name a contrast, for tables with several tests side by side."""
    ours, theirs = (
        set(words(each)) - {"p", "pvalue", "pval", "log10"} for each in (name, p_column)
    )
    return len(ours & theirs) / len(ours | theirs) if ours & theirs else 0


def is_numeric(table: TextTable, name: str) -> bool:
    column = sample_numbers(table, name)
    numbers = np.count_nonzero(~np.isnan(column.values))
    return bool(numbers > 4 * len(column.rows_of("text")))
