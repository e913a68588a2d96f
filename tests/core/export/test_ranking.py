import numpy as np
import pandas as pd
import pytest

from fdrcore import InputError, analyze_table
from fdrcore.cli import main
from fdrcore.export.ranking import build_ranking, ranking_file_name
from tests.helpers.kinds_of_test import table_of
from tests.samples import t_tests

GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 300))


def ranking(table, **options):
    study = analyze_table(table, **options)
    return build_ranking(study, study.groups[0])


def test_from_the_command_line_by_the_signed_statistic(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    GENES.to_csv("in.csv", index=False)
    assert main(["run", "in.csv", "-o", "genes.rnk", "--beyond", "1"]) == 0
    found = pd.read_csv("genes.rnk", sep="\t", names=["gene", "score"])
    wanted = GENES.dropna().sort_values("t", ascending=False)
    assert found.gene.tolist() == wanted.gene.tolist()
    assert found.score.tolist() == pytest.approx(wanted.t.tolist())
    assert f"Ranking: {len(wanted)} names, ranked by “t”.\n" in capsys.readouterr().err


def test_a_statistic_of_the_opposite_sign_is_not_used():
    found = ranking(GENES.assign(t=-GENES.t), effect_column="logFC")
    wanted = GENES.dropna().set_index("gene")
    assert found.scores == pytest.approx(dict(-np.log10(wanted.pvalue) * np.sign(wanted.logFC)))


def test_each_name_comes_once_with_a_finite_score():
    table = pd.DataFrame(
        {
            "gene": ["A", "B", "A", "", "C", "D", "NA", "E", "F\tG"],
            "logFC": [1, -9, -2, 1, 1, np.nan, 1, 0, 1],
            "pvalue": [0.1, 0, 0.001, 0.5, np.nan, 0.2, 0.3, 1, 0.01],
        }
    )
    found = ranking(table, effect_column="logFC", label_column="gene")
    assert found.content == b"F G\t2.0\nE\t0.0\nA\t-3.0\nB\t-4.0\n"
    assert found.account == (
        "4 names, ranked by signed −log10 p. Left out: 2 rows with no name, 1 row with no "
        "direction and 1 row whose name has a stronger row. Infinite scores were set just beyond "
        "the others."
    )


def test_it_needs_signs_and_names():
    for columns, lacking in ((["gene", "pvalue"], "signed effect"), (["logFC", "pvalue"], "names")):
        with pytest.raises(InputError, match=lacking):
            ranking(GENES[columns].to_csv(index=False).encode())


def test_the_name_and_the_note_say_what_a_ranking_holds():
    study = analyze_table(b"gene,log2FC,p\n#N1,1,0.001\na,2,1\nb,-1,1\nc,1,0.01")
    ranking = build_ranking(study, study.groups[0])
    assert set(ranking.scores) == {"a", "b", "c"} and ranking.account.startswith("3 names")
    assert (
        "2 are tied at 0" in ranking.account and "1 row whose name starts with #" in ranking.account
    )
    assert ranking_file_name(study) == "pvalues_ranked_by_signed_log10_p.rnk"
    tested = analyze_table(table_of("z"), beyond=1)
    assert ranking_file_name(tested) == "frame_ranked_by_stat.rnk"
