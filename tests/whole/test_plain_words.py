"""Limits that keep the sentences readable for someone who knows only what a p-value is."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from fdrcore import InputError, analyze_table, compare_contrasts
from fdrcore.cli import main
from fdrcore.examples import EXAMPLES
from fdrcore.export.ranking import build_ranking
from fdrcore.export.report import html_report
from fdrcore.notices.catalog import NOTICES
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import list_assumptions
from tests.helpers.kinds_of_test import table_of
from tests.samples import AIRWAY, DATA, as_csv, codes, experiment, gene_table
from tests.voiding import CASES


def count_words(text):
    return len(text.split())


@pytest.mark.parametrize("name", NOTICES)
def test_each_notice_leaves_room_for_its_facts(name):
    assert count_words(f"{NOTICES[name].detail} {NOTICES[name].remedy}") <= 58


def test_no_note_has_over_60_words():
    sources = [(path, {}) for path in [*(DATA / "typed").iterdir(), *(DATA / "yeast").iterdir()]]
    sources += [*CASES.values(), *((example.read_bytes(), {}) for example in EXAMPLES.values())]
    notices = []
    for source, options in sources:
        with suppress(InputError):
            notices += analyze_table(source, **options).notices
    assert len(notices) > 60
    assert {notice.name for notice in notices if count_words(notice.message) > 60} == set()


def test_the_same_note_for_several_contrasts_appears_once():
    tables = {name: content for content, name in EXAMPLES["fusions"].read_all()}
    (note,) = (notice for notice in compare_contrasts(tables).notices if notice.code == "inflated")
    assert "BCR_ABL" in note.title and "ALL1_AF4" in note.title and count_words(note.message) <= 60


def test_the_promise_is_one_sentence_and_the_rest_is_in_the_fine_print():
    study = analyze_table(AIRWAY, rows_with="padj", covariate="baseMean")
    assert "inflated" in codes(study.notices)
    assert (
        build_answer(study).guarantee
        == "On average at most about 5% of this list is false, if the original tests are sound."
    )
    report = html_report(study, TableOptions()).decode()
    assert len(list_assumptions(study)) == 4
    assert all(assumption.statement in report for assumption in list_assumptions(study))


def test_the_methods_paragraph_is_short_and_cites_each_work_once():
    plain = build_answer(analyze_table(AIRWAY, rows_with="padj")).methods()
    assert 60 <= count_words(plain.text) <= 90 and "σ" not in plain.text
    for pi0 in ("last_hist", "storey"):
        text = build_answer(analyze_table(AIRWAY, pi0=pi0)).methods(q_values=True).text
        assert (text.count("Murray and Blume"), text.count("Tibshirani")) == (1, 1)


def test_a_table_with_positions_states_its_inflation():
    p = experiment(3000, null_sd=1.2)[0]
    located = as_csv(snp=range(3000), chr=[1] * 3000, pos=range(3000), p=p)
    assert re.search(r"λ was 1\.[4-7]", build_answer(analyze_table(located)).methods().text)
    assert "λ" not in build_answer(analyze_table(gene_table(p))).methods().text


def test_on_the_command_line_a_note_is_one_line_unless_asked(tmp_path, capsys):
    (tmp_path / "airway.csv").write_bytes(AIRWAY)
    words = ["run", str(tmp_path / "airway.csv"), "-o", str(tmp_path / "out.csv")]
    main(words)
    notes = [line for line in capsys.readouterr().err.splitlines() if line.startswith("note")]
    assert notes and max(map(len, notes)) < 100
    main([*words, "--explain"])
    said = capsys.readouterr().err
    assert (
        "Look at a PCA" in said and "What would break it" in said and "--covariate baseMean" in said
    )


def test_a_joint_result_with_signs_gives_a_ranking():
    tables = {"A": table_of("z", 500), "B": table_of("z", 500, seed=1)}
    study = compare_contrasts(tables, question="differ")
    scores = pd.Series(build_ranking(study, study.groups[0]).scores)
    first, second = (table.set_index("gene").log2FoldChange for table in tables.values())
    assert (
        len(scores) == study.m and (np.sign(scores) == np.sign(first - second)[scores.index]).all()
    )
