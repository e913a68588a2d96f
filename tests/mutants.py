"""Mutation testing on a seeded sample: `make mutants`, or `python -m tests.mutants --help`.

Cosmic Ray makes the mutants, in a copy of the project. Each meets only the tests that run its line,
the quickest first and up to a time budget, so the figure errs low.
"""

import argparse
import ast
import multiprocessing
import os
import random
import shutil
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import coverage
import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("stats", "study", "tables", "words", "export")
TESTS = [
    "tests/core",
    "tests/rows",
    "tests/whole",
    "--ignore=tests/core/reading",
    "-k",
    "not (runTest or the_page)",
]
SECONDS_OF_TESTS = 30
PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload(["altair", "pandas", "scipy.stats", "streamlit.testing.v1"])


def all_mutants():
    """Type annotations are left out, as no test can see them."""
    kinds = map(plugins.get_operator, sorted(plugins.operator_names()))
    operators = [kind() for kind in kinds if not kind.arguments()]
    for path in sorted(
        path for package in PACKAGES for path in Path("fdrcore", package).rglob("*.py")
    ):
        source = path.read_text("utf-8")
        nodes, skipped = list(ast_nodes(get_ast(source))), list(annotations(source))
        for operator in operators:
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, start in enumerate(starts):
                if not any(first <= start < last for first, last in skipped):
                    yield path, start[0], operator, occurrence


def annotations(source):
    for node in ast.walk(ast.parse(source)):
        if hint := getattr(node, "annotation", None) or getattr(node, "returns", None):
            yield (hint.lineno, hint.col_offset), (hint.end_lineno, hint.end_col_offset)


class Survey:
    """A pytest plugin that notes which lines each test runs, and how long it takes."""

    def __init__(self):
        self.lines, self.seconds = coverage.Coverage(None, source=["fdrcore"]), defaultdict(float)

    def pytest_runtest_logstart(self, nodeid):
        self.lines.switch_context(nodeid)

    def pytest_runtest_logreport(self, report):
        self.seconds[report.nodeid] += report.duration


def survey():
    noted = Survey()
    with noted.lines.collect():
        assert pytest.main(["-q", "--assert=plain", *TESTS], plugins=[noted]) == 0, (
            "The tests fail as they are."
        )
    data = noted.lines.get_data()
    return {
        Path(name): data.contexts_by_lineno(name) for name in data.measured_files()
    }, noted.seconds


def tests_for(by_line, line, seconds):
    """A constant is tried by the tests that run any of its module."""
    tests = set(by_line.get(line, ())) - {""} or set().union(*by_line.values()) - {""} or seconds
    by_file = defaultdict(list)
    for test in sorted(tests, key=seconds.get):
        by_file[test.partition("[")[0]].append(test)
    # One case of every test comes before the second case of any.
    turns = sorted(
        (at, seconds[one], one) for own in by_file.values() for at, one in enumerate(own)
    )
    chosen, spent = [], 0
    for _, duration, test in turns:
        if spent + duration <= SECONDS_OF_TESTS:
            chosen, spent = [*chosen, test], spent + duration
    return chosen


def run_quietly(tests):
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    sys.exit(pytest.main(["-x", "-p", "no:cacheprovider", "--assert=plain", *tests]))


def survives(tests):
    process = PROCESSES.Process(target=run_quietly, args=(tests,))
    process.start()
    process.join(5 * SECONDS_OF_TESTS)
    process.kill()
    return process.exitcode == 0


def try_sample(count, seed, only):
    sample = dict(enumerate(random.Random(seed).sample(list(all_mutants()), count)))
    with PROCESSES.Pool(1) as pool:
        covered, seconds = pool.apply(survey)
    killed, numbers = 0, only or list(sample)
    for number in numbers:
        path, line, operator, occurrence = sample[number]
        source, tests = path.read_text("utf-8"), tests_for(covered[path.resolve()], line, seconds)
        assert number != numbers[0] or survives(tests), "These tests fail with no mutant."
        mutant = mutate_code(source, operator, occurrence)
        path.write_text(mutant, "utf-8")
        if survives(tests):
            before, after = (text.splitlines()[line - 1].strip() for text in (source, mutant))
            print(f"{number} survives at {path}:{line}\n  - {before}\n  + {after}", flush=True)
        else:
            killed += 1
        path.write_text(source, "utf-8")
    print(f"{killed} of {len(numbers)} mutants died.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", type=int, nargs="+", help="try these of the sample again")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        unwanted = shutil.ignore_patterns(".*", "__pycache__")
        shutil.copytree(ROOT, folder, dirs_exist_ok=True, ignore=unwanted)
        os.chdir(folder)
        os.environ |= {"PYTHONPATH": folder, "PYTHONDONTWRITEBYTECODE": "1"}
        sys.path.insert(0, folder)
        try_sample(arguments.count, arguments.seed, arguments.only)
