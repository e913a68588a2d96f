from fdrcore.examples import EXAMPLES
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import disagreement_sentence
from tests.samples import study_of

TABLE1 = EXAMPLES["table1"].read_bytes()


def test_the_answer_names_the_disagreements():
    study = study_of(TABLE1, threshold=0.07)
    assert build_answer(study).headline == "4 of 5 tests are significant at an FDR of 7%"
    assert build_answer(study).estimate_count == "2 have an FDR estimate of 7% or less."
    assert disagreement_sentence(study.groups[0]).endswith(
        "threshold: “Feature 2” and “Feature 3”."
    )
    assert "not significant despite" in disagreement_sentence(study_of(TABLE1, pi0=0.5).groups[0])
