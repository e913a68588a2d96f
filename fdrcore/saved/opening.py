"""Opening a saved analysis: its tables are read as they were, and its results worked out again."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.reading.files.source import Source, read_bytes
from fdrcore.reading.several import check_together, naming_errors
from fdrcore.saved.archive import read_archive
from fdrcore.saved.description import Counts, SavedAnalysis
from fdrcore.saved.guesses import read_as_before
from fdrcore.short_names import clip_text
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.recipe import Recipe
from fdrcore.study.study import Study
from fdrcore.version import __version__

_LONGEST_VERSION = 20


class OpenedAnalysis(NamedTuple):
    """A saved analysis with any changed guess overruled, and by name the tables that it read."""

    saved: SavedAnalysis
    tables: dict[str, PreparedTable]

    def study(self) -> Study:
        """That of the main workspace, with a warning if it is not what was saved."""
        study = self.saved.recipe.run(list(self.tables.values()))
        return study.with_notices(recount_notices(self.saved, study))

    def with_recounts(self, recipe: Recipe, study: Study) -> Study:
        """`study` is what `recipe` gave. If that is not the saved one, the saved one is run too."""
        if self.saved.counts is None:
            return study
        if recipe == self.saved.recipe:
            return study.with_notices(recount_notices(self.saved, study))
        return study.with_notices(self.study().added_notices)


def open_analysis(source: Source) -> Study:
    """Open a saved analysis, from the page or from `write_results`, and work it out again.

    Args:
        source: The path of an .fdr file, or its bytes.

    Returns:
        The study that was saved. If a count is no longer what it was, its first notice says so.

    Raises:
        InputError: The file is damaged or is from a newer release, or an edit has changed one of
            its tables or made an option invalid.

    Examples:
        >>> import fdrcore
        >>> study = fdrcore.analyze_table(b"gene,pvalue\\nIL6,0.001\\nTNF,0.02\\nACTB,0.8")
        >>> fdrcore.write_results(study, "cytokines.fdr")
        >>> fdrcore.open_analysis("cytokines.fdr")
        <Study: 2 of 3 selected>
    """
    return read_tables(read_archive(read_bytes(source))).study()


def read_tables(saved: SavedAnalysis) -> OpenedAnalysis:
    """A table that could not be read when it was saved is left for the page to explain."""
    tables: dict[str, PreparedTable] = {}
    inputs = []
    for table in saved.tables:
        if table.name not in saved.guesses:
            continue
        with naming_errors(table.name) if len(saved.tables) > 1 else nullcontext():
            as_before, tables[table.name] = read_as_before(table, saved.guesses[table.name], [])
        inputs.append(as_before)
        if len(tables) > 1:
            check_together(tables=[prepared.table.source_raw for prepared in tables.values()])
    saved = saved.with_tables(tuple(inputs))
    return OpenedAnalysis(_matching_as_before(saved, list(tables.values())), tables)


def recount_notices(saved: SavedAnalysis, study: Study) -> list[Notice]:
    now = Counts.from_study(study)
    if saved.counts is None or saved.counts == now:
        return []
    notice = build_notice(
        "recounted",
        then=_describe(saved.counts),
        now=_describe(now),
        saved_by=clip_text(saved.version, _LONGEST_VERSION),
        opened_by=__version__,
    )
    return [notice]


def _matching_as_before(saved: SavedAnalysis, known: Sequence[PreparedTable]) -> SavedAnalysis:
    recipe = saved.recipe
    question = recipe.question
    if saved.matched_by is None or question is None:
        return saved
    if question.key or recipe.design.per:  # the column was chosen, not guessed
        return saved
    with suppress(InputError):
        matching = ContrastSet(recipe.prepare(known)).aligned(question).matching
        if matching.columns[0] == saved.matched_by:
            return saved
    recipe = replace(recipe, question=replace(question, key=saved.matched_by))
    return saved.with_main(replace(saved.main_workspace, recipe=recipe))


def _describe(counts: Counts) -> str:
    shortlist = "" if counts.shortlist is None else f" ({counts.shortlist:,} shortlisted)"
    return f"{counts.significant:,} of {counts.tests:,}{shortlist}"
