import pytest

from fdrcore import InputError, write_results
from tests.samples import study_of


def test_write_results_goes_by_the_ending(tmp_path):
    write_results(study_of("0.01, 0.5"), tmp_path / "out.tsv", q_values=True)
    assert "\tq_value\tlocal_fdr\t" in (tmp_path / "out.tsv").read_text("utf-8")
    for path in (tmp_path / "out.doc", tmp_path / "none" / "out.csv"):
        with pytest.raises(InputError, match=r"must end in|Cannot write"):
            write_results(study_of("0.01, 0.5"), path)
