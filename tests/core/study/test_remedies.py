"""Each remedy that is offered, for any notice or refusal of the test data, leads to an answer."""

import re
import shlex

import pytest

from fdrcore.cli import main
from fdrcore.errors import InputError
from fdrcore.options import Fix
from fdrcore.study.remedies import working_fixes
from tests.helpers.kinds_of_test import printed, table_of
from tests.samples import DATA
from tests.voiding import CASES

FILES = {
    path.name: path.read_bytes()
    for path in sorted((DATA / "typed").iterdir())
    if path.suffix != ".json"
}
FILES |= {f"{name}.csv": data for name, (data, _) in CASES.items()}
FILES |= {
    f"{kind}.csv": printed(table_of(kind, 600)) for kind in ("rise", "chi2 of 2", "cut, limma")
}


def offered(capsys, words):
    """The exit status, and the flags of each remedy that needs no value from the user."""
    status = main(words)
    flags = re.findall(r"\(Flags: (.*)\)$", capsys.readouterr().err, re.MULTILINE)
    remedies = [
        shlex.split(remedy) for listed in flags for remedy in re.split(r" or (?=--)", listed)
    ]
    return status, [remedy for remedy in remedies if "VALUE" not in remedy]


@pytest.mark.parametrize("question", [[], ["--beyond", "1"]])
def test_each_offered_remedy_works(question, tmp_path, capsys):
    n_tried = 0
    for name, data in FILES.items():
        (tmp_path / name).write_bytes(data)
        words = [
            "run",
            str(tmp_path / name),
            "-o",
            str(tmp_path / "out.csv"),
            "--explain",
            *question,
        ]
        for remedy in offered(capsys, words)[1]:
            n_tried += 1
            assert offered(capsys, [*words, *remedy])[0] == 0, (name, remedy)
    assert question or n_tried >= 15


def attempt_with(refusals):
    def attempt(fix):
        if fix.label in refusals:
            raise refusals[fix.label]

    return attempt


def test_a_dead_end_is_dropped():
    fixes = [Fix("First", {"pooled": True}), Fix("Second", {"pairs_once": True})]
    assert working_fixes(fixes, attempt_with({"First": InputError("no")})) == (fixes[1],)


def test_a_second_fault_is_mended_in_the_same_step():
    second = InputError("repeats").offering("Leave out repeats", skip_repeats=True)
    (fix,) = working_fixes(
        [Fix("Ignore case", {"loose_keys": True})], attempt_with({"Ignore case": second})
    )
    assert fix == Fix(
        "Ignore case, and leave out repeats", {"loose_keys": True, "skip_repeats": True}
    )


def test_a_remedy_that_would_only_be_undone_is_dropped():
    undo = InputError("no").offering("Undo", triangle=None)
    assert not working_fixes([Fix("Upper", {"triangle": "upper"})], attempt_with({"Upper": undo}))
