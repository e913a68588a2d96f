"""Every public name says what it takes and gives, with an example that runs."""

import doctest
import inspect
import re

import pytest

import fdrcore
from fdrcore import charts, simulation

PUBLIC = [
    getattr(module, name)
    for module in (fdrcore, charts, simulation)
    for name in module.__all__
    if name != "__version__"
]


@pytest.mark.parametrize("thing", PUBLIC, ids=lambda thing: thing.__name__)
def test_it_is_described_and_its_examples_run(thing, tmp_path, monkeypatch):
    text = inspect.getdoc(thing)
    if inspect.isclass(thing):
        assert "\nAttributes:\n" in text
    else:
        assert "\nReturns:\n" in text
        assert "\nRaises:\n" in text or thing is simulation.simulate  # it cannot refuse
        described = re.findall(r"(?m)^    (\w[\w, ]*): ", text.partition("\nReturns:")[0])
        assert set(", ".join(described).split(", ")) == set(inspect.signature(thing).parameters)
    assert "\nExamples:\n    >>> " in text
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for example in doctest.DocTestFinder().find(thing, globs={}):
        assert not runner.run(example).failed
