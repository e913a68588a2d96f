"""What a column's name says about its content."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

from fdrcore.reading import vocabulary
from fdrcore.reading.vocabulary import Phrases

_LONGEST_NAME_READ = 200  # characters
_LONGEST_EVIDENCE_NAME = 120  # a longer one is a sentence
_LONGEST_PHRASE = 4  # words

_ADJUSTED_STEMS = tuple(vocabulary.ADJUSTED_STEMS)
_BARE_STATISTIC = Phrases(whole=vocabulary.SIGNED_STATISTIC.whole)
_AROUND_A_LOG = ("", "neg", "negative", "minus", "of", "x", "m", "n")

# "unadjusted", "no FDR"
_NOT_ADJUSTED = re.compile(
    r"(?<![a-z])(un|non|not|no|without|before)[\W_]*(adj|corr|fdr|bh)[a-z]*", re.IGNORECASE
)
# pH is one word, and no p-value.
_CHEMISTRY = re.compile(r"(?<![A-Za-z])p(H|I|Ka|O2|CO2)(?![A-Za-z])")
# −10·log10 p is on no scale that is read.
_PHRED = re.compile(r"(?i)(?<![a-z\d])10\W*l(o?g|n)")
# "neglog10p", "lnq"
_LOG_OF_P = re.compile(
    r"(?:neg|negative|minus|m|n|x)?(?P<function>log|lg|ln)(?P<base>10|2|e)?(?=$|p|q|adj|fdr)"
)
# "log2fc", "lnor", "lfc"
_LOG_OF_EFFECT = re.compile(r"(?:avg|mean)?log(?P<base>2|10)?(?=$|f|r|o|h)|ln(?=$|f|r|o|h)|l2?fc")
# "KO/WT", "KO vs WT"
_COMPARISON = re.compile(r"(?i)\w\)?\s*/\s*\(?\w|[\W_](vs?|versus|over)[\W_]")
# "-log", "neg", "mlog", and R's "X.log"
_MINUS = re.compile(r"(?i)[-−–]\W*(1\W*)?l|neg|minus|^[mn]l|^x\W+l")
# "Pr(>F)", "Prob > F", "Pr...t.."
_TAIL_PROBABILITY = re.compile(r"(?i)\W*pr(ob)?\s*(\(?\s*>|\.\.)")
_BY_METHOD = re.compile(r"(?<![A-Za-z])BY(?![A-Za-z])")

# Rewritings that put spaces between the words of a name, and none inside a term.
_WORD_RULES = (
    (r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " "),  # camelCase
    (r"(?i)(?<![a-z])([pqsz])[\W_]*(val(?:ue)?s?|score|stat)(?![a-z])", r"\1\2"),  # p value
    (r"(?i)(?<![a-z])(p)(score|stat)", r"\1 \2"),
    (r"(?i)log[\W_]+(10|2|rank)(?!\d)", r"log\1"),
    (r"(?i)log[\W_]+e(?![a-z])|natural[\W_]*log", "ln"),
)
_CYRILLIC_ER = "\u0440"  # it looks like a p, and is typed for one

Role = Literal["p", "log_p", "z", "adjusted"]


class Confidence(IntEnum):
    """How clearly a name says what its column holds."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


@dataclass(frozen=True)
class Logarithm:
    """A logarithm in a name. `base` is "10", "2", "e", or "" when the name does not say."""

    base: str
    negated: bool

    @property
    def base_in_doubt(self) -> bool:
        """By convention, "−log p" is to base 10."""
        return not self.base and not self.negated


@dataclass(frozen=True)
class Evidence:
    """What a name says about a column of raw p-values, their logarithms, z or adjusted values."""

    role: Role
    confidence: Confidence
    log: Logarithm | None = None

    @property
    def is_clear(self) -> bool:
        return self.confidence >= Confidence.LIKELY


class _Run(NamedTuple):
    """Some words of a name that follow each other, joined."""

    text: str
    is_first: bool
    is_last: bool


class Header:
    """A column's name, and each thing that it says, worked out once.

    `group_names` are words that name groups in this table, whatever else they could mean.
    """

    def __init__(self, name: str, group_names: frozenset[str] = frozenset()) -> None:
        self.name = name
        self._group_names = group_names

    @cached_property
    def words(self) -> list[str]:
        return split_words(self.name)

    @cached_property
    def evidence(self) -> Evidence | None:
        name = self.name
        for word in self._group_names:
            name = re.sub(rf"(?<![A-Za-z]){word}(?![A-Za-z])", "group", name)
        return evidence_in(name)

    @property
    def role(self) -> Role | None:
        return self.evidence.role if self.evidence else None

    @property
    def base_in_doubt(self) -> bool:
        """Whether it names a logarithm of p, but not its base."""
        return bool(self.evidence and self.evidence.log and self.evidence.log.base_in_doubt)

    @cached_property
    def label_score(self) -> int:
        """Higher the more it sounds like names of features; 0 if it does not."""
        return self._score_in(vocabulary.LABELS)

    @property
    def clearly_names_features(self) -> bool:
        """As "gene" and "symbol" do, and a name that merely has "id" in it does not."""
        return self.label_score > 1

    @cached_property
    def effect_score(self) -> int:
        """Higher the more it sounds like an effect; 0 if it does not."""
        if self.evidence or self.says(vocabulary.NOT_THE_EFFECT) or self.says(_BARE_STATISTIC):
            return 0
        if self.effect_log_base is not None and _COMPARISON.search(self.name):  # log2(KO/WT)
            return len(vocabulary.EFFECTS)
        return self._score_in(vocabulary.EFFECTS)

    @property
    def is_ratio(self) -> bool:
        """Whether 1, not 0, means no change."""
        names_a_ratio = self.says(vocabulary.FOLD) or self.says(vocabulary.ANY_RATIO)
        return names_a_ratio and self.effect_log_base is None

    @cached_property
    def effect_log_base(self) -> str | None:
        """As for a `Logarithm`; None if the name speaks of none."""
        for word in self.words:
            match = _LOG_OF_EFFECT.match(word)
            if match:
                return match["base"] or {"ln": "e", "l2": "2"}.get(word[:2], "")
        return None

    @property
    def is_family_wise(self) -> bool:
        """Whether it names a method such as Bonferroni's."""
        return any(stem in self.name.lower() for stem in vocabulary.FAMILY_WISE_STEMS)

    def says(self, phrases: Phrases) -> bool:
        if "".join(self.words) in phrases.whole:
            return True
        return any(
            run.text in phrases.anywhere
            or (run.is_first and run.text in phrases.first)
            or (run.is_last and run.text in phrases.last)
            for run in self._runs
        )

    def _score_in(self, best_first: Sequence[Phrases]) -> int:
        for place, phrases in enumerate(best_first):
            if self.says(phrases):
                return len(best_first) - place
        return 0

    @cached_property
    def _runs(self) -> list[_Run]:
        n_words = len(self.words)
        return [
            _Run("".join(self.words[start:stop]), is_first=start == 0, is_last=stop == n_words)
            for start in range(n_words)
            for stop in range(start + 1, min(start + _LONGEST_PHRASE, n_words) + 1)
        ]


def split_words(name: str) -> list[str]:
    """Lower-case words, split at punctuation and at changes of case."""
    text = unicodedata.normalize("NFKC", name[:_LONGEST_NAME_READ])
    text = _CHEMISTRY.sub(lambda match: match[0].lower(), text)
    for pattern, replacement in _WORD_RULES:
        text = re.sub(pattern, replacement, text)
    words = re.findall(r"[^\W_]+", text.lower())
    return ["p" if word == _CYRILLIC_ER else word for word in words]


def evidence_in(name: str) -> Evidence | None:
    """Whether the name is that of raw p-values, their logarithms, z-scores or adjusted values."""
    if len(name) > _LONGEST_EVIDENCE_NAME or _PHRED.search(name):
        return None
    words, base = _without_log(split_words(_NOT_ADJUSTED.sub(" unadj ", name)))
    log = None if base is None else Logarithm(base, negated=bool(_MINUS.search(name)))
    if _is_only_about_p_values(words):
        return None

    confidence = _confidence_of_p(words, name)
    adjusting = {w for w in words if w in vocabulary.ADJUSTED or w.startswith(_ADJUSTED_STEMS)}
    if "q" in adjusting and len(words) > 1 and confidence == Confidence.SURE:
        adjusting.remove("q")  # the p-value of Cochran's Q
        confidence = Confidence.POSSIBLE
    if _names_adjusted(name, words, adjusting, confidence):
        return Evidence("adjusted", Confidence.SURE, log)
    if "false discovery" in " ".join(words):
        return Evidence("adjusted", Confidence.SURE)

    might_be_p = confidence or vocabulary.P_VAGUE.intersection(words)
    if might_be_p and Header(name).says(vocabulary.SIDE_TEST):
        confidence = Confidence.POSSIBLE
    if confidence and log is None:
        return Evidence("p", confidence)
    if confidence and log and log.base != "2":
        return Evidence("log_p", Confidence.POSSIBLE if log.base_in_doubt else confidence, log)
    if words == ["lp"]:
        return Evidence("log_p", Confidence.POSSIBLE, Logarithm("", negated=True))
    if vocabulary.Z_SCORE.intersection(words) and "m" not in words:  # m/z is a mass
        return Evidence("z", Confidence.LIKELY if len(words) == 1 else Confidence.POSSIBLE)
    return None


def clearly_names_evidence(name: str) -> bool:
    evidence = evidence_in(name)
    return evidence is not None and evidence.is_clear


def _is_only_about_p_values(words: list[str]) -> bool:
    """Such as "p rank" or "number of p below the cutoff", but not a signed-rank test."""
    names_a_rank_test = "signed" in words or "sum" in words
    if vocabulary.ABOUT_P_VALUES.intersection(words) and not names_a_rank_test:
        return True
    return words[:1] in (["number"], ["count"])


def _names_adjusted(name: str, words: list[str], adjusting: set[str], of_p: Confidence) -> bool:
    """`adjusting` are its words that speak of adjustment. `of_p` says how clearly it names p."""
    if adjusting - vocabulary.QUALIFIERS:
        return True
    if of_p and (adjusting or _BY_METHOD.search(name)):
        return True
    # Scripts that have no spaces
    text = "".join(words)
    if any(word in text for word in vocabulary.UNADJUSTED_WITHIN_A_WORD):
        return False
    says_adjusted = any(word in text for word in vocabulary.ADJUSTED_WITHIN_A_WORD)
    return says_adjusted and (bool(of_p) or "q" in text)


def _without_log(words: list[str]) -> tuple[list[str], str | None]:
    """Remove a logarithm from the words, and give its base: "" when it is not stated."""
    for place, word in enumerate(words):
        match = _LOG_OF_P.match(word)
        following = " ".join(words[place + 1 : place + 2])
        if match and following not in ("fc", "fold", "ratio", "odds"):
            rest = [*words[:place], word[match.end() :], *words[place + 1 :]]
            base = "e" if match["function"] == "ln" else match["base"] or ""
            return [other for other in rest if other not in _AROUND_A_LOG], base
    return words, None


def _confidence_of_p(words: list[str], name: str) -> Confidence:
    """How clearly the words name a p-value, raw or not."""
    text = "".join(words)
    if any(word.rstrip("0123456789") in vocabulary.P_VALUE for word in words):
        return Confidence.SURE
    if _TAIL_PROBABILITY.match(name):
        return Confidence.SURE
    if any(word in text for word in vocabulary.P_VALUE_WITHIN_A_WORD):
        return Confidence.SURE

    present = set(words)
    usual_beside_p = vocabulary.BESIDE_P | vocabulary.VALUE_IN_OTHER_LANGUAGES
    if present & vocabulary.P_ABBREVIATION:
        others = present - vocabulary.P_ABBREVIATION - vocabulary.RAW
        if not others:
            return Confidence.SURE
        return Confidence.LIKELY if others <= usual_beside_p else Confidence.POSSIBLE
    if words[:1] == ["prob"] and text in vocabulary.P_ABBREVIATION:
        return Confidence.LIKELY

    vague = present & vocabulary.P_VAGUE
    if vague and present - vague <= usual_beside_p | {"asymp", "level"}:
        return Confidence.POSSIBLE if vague & {"prob", "probability"} else Confidence.LIKELY
    return Confidence.NONE
