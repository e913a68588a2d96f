"""What the command says about a study, on standard error."""

from collections.abc import Callable, Iterator, Sequence

from fdrcore.cli.flags import fixes_as_flags
from fdrcore.options import Fix
from fdrcore.phrasing import join_sentences, quote_names
from fdrcore.study.study import Study
from fdrcore.words.answer import SingleTestAnswer, build_answer
from fdrcore.words.assumptions import fine_print
from fdrcore.words.counts import shortlist_detail, shortlist_sentence, tested_cut_sentence
from fdrcore.words.no_findings import why_no_findings


def summary_lines(
    study: Study, that_work: Callable[[Sequence[Fix]], Sequence[Fix]], *, in_full: bool
) -> Iterator[str]:
    """Some may be empty."""
    yield study.hypothesis.source.description
    for notice in study.notices:
        level = "warning" if notice.serious else "note"
        if notice.serious or in_full:
            flags = fixes_as_flags(that_work(notice.fixes))
            yield f"{level} [{notice.code}]: {notice.message}{flags}"
        else:
            yield f"{level} [{notice.code}]: {notice.title}."
    answer = build_answer(study)
    yield answer.headline
    if not isinstance(answer, SingleTestAnswer):
        yield answer.guarantee
        if in_full:
            yield from (*fine_print(study), answer.estimate_count)
        yield join_sentences(*why_no_findings(study, study.groups[0]))
    yield study.hypothesis.overlap_sentence
    yield study.hypothesis.what_up_means
    yield shortlist_sentence(study)
    if in_full:
        yield shortlist_detail(study)
    tested = study.testing_the_shortlist_cut()
    if tested:
        yield f"{tested_cut_sentence(tested)} (Flags: --beyond {tested.design.beyond:g})"
    if study.shortlist and study.shortlist.names_not_found:
        yield f"Not found: {quote_names(study.shortlist.names_not_found, most=20)}."
    has_more = fine_print(study) or any(not notice.serious for notice in study.notices)
    if has_more and not in_full:
        yield "Add --explain for the notes in full, and for what the promise assumes."
