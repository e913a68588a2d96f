import subprocess
import sys

import numpy as np

from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.tables.results import TableOptions
from tests.helpers.shortlists import SMALL
from tests.samples import study_of


def test_the_snippet_and_the_command_give_the_shortlist_again(tmp_path):
    (tmp_path / "pvalues.txt").write_bytes(SMALL)
    criteria = {"names": ["DUSP1", "=A1", "-x"], "within": [("neg_log10_p", 5.5, np.inf)]}
    study, options = study_of(SMALL, min_effect=2, **criteria), TableOptions(shortlist_only=True)
    expected = b"".join(file_content(study, "csv", options))
    assert expected.count(b"\n") == 3
    shell = f"{sys.executable} -m {command_line(study, options)}"
    for program in ([sys.executable, "-c", python_snippet(study, options)], ["bash", "-c", shell]):
        subprocess.run(program, cwd=tmp_path, check=True)
        assert (tmp_path / "pvalues_fdr.csv").read_bytes() == expected
        (tmp_path / "pvalues_fdr.csv").unlink()
