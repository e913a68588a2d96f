import shlex
import subprocess
import sys

import numpy as np
import pytest

import fdrcore
from fdrcore.cli.shells import ANY_SHELL
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line, output_name, python_snippet, reproducing_command
from fdrcore.tables.results import TableOptions
from tests.helpers.commands import shell
from tests.helpers.kinds_of_test import printed, table_of
from tests.helpers.shortlists import SMALL
from tests.samples import study_of


def test_the_snippet_and_the_command_give_the_shortlist_again(tmp_path):
    (tmp_path / "pvalues.txt").write_bytes(SMALL)
    criteria = {"names": ["DUSP1", "=A1", "-x"], "within": [("neg_log10_p", 5.5, np.inf)]}
    study, options = study_of(SMALL, min_effect=2, **criteria), TableOptions(shortlist_only=True)
    expected = b"".join(file_content(study, "csv", options))
    assert expected.count(b"\n") == 3
    subprocess.run([sys.executable, "-c", python_snippet(study, options)], cwd=tmp_path, check=True)
    assert (tmp_path / "pvalues_fdr.csv").read_bytes() == expected
    (tmp_path / "pvalues_fdr.csv").unlink()
    assert shell(command_line(study, options), tmp_path).returncode == 0
    assert (tmp_path / "pvalues_fdr.csv").read_bytes() == expected


def test_files_of_one_name_keep_their_folders(tmp_path):
    paths = [tmp_path / "my runs" / folder / "results.csv" for folder in ("ko", "drug (high)")]
    for seed, path in enumerate(paths):
        path.parent.mkdir(parents=True)
        path.write_bytes(printed(table_of("z", 500, seed)))
    study = fdrcore.compare_contrasts(paths)
    assert list(study.hypothesis.source.members) == ["ko", "drug (high)"]

    command = reproducing_command(study, TableOptions())
    assert command.shells == ANY_SHELL and str(tmp_path) not in command.line
    assert shell(command.line, tmp_path / "my runs").returncode == 0
    again = (tmp_path / "my runs" / output_name(study, "fdr.csv")).read_bytes()
    assert again == b"".join(file_content(study, "csv", TableOptions()))
    assert "'ko/results.csv'" in python_snippet(study, TableOptions())


@pytest.mark.parametrize("name", ["5%", "$HOME", 'a"b', "a\\b"])
def test_a_command_that_not_every_shell_can_take_says_which_can(name):
    command = reproducing_command(study_of(SMALL, names=[name]), TableOptions())
    assert command.shells == "bash or zsh" and name in shlex.split(command.line)
