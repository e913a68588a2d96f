import gc
import pickle
import weakref

import numpy as np
import pytest

import fdrcore
from fdrcore.memo import HasMemo, memoize


class Table(HasMemo):
    def __init__(self):
        self.calls = []

    @memoize()
    def latest(self, *args, **kwargs):
        self.calls.append(len(args))
        return np.array([len(args), *kwargs.values()])

    @memoize(keep=2)
    def column(self, name):
        self.calls.append(name)
        if name == "bad":
            raise ValueError(name)
        return name.upper()


def test_equal_arguments_give_the_stored_result():
    table = Table()
    assert table.latest("a", (1, 2), size=3) is table.latest("a", (1, 2), size=3)
    assert table.calls == [2]


@pytest.mark.parametrize(
    ("args", "kwargs"),
    [(("b",), {"size": 3}), (("a",), {"size": 4}), (("a",), {"cut": 3}), (("a",), {}), ((), {})],
)
def test_any_other_argument_gives_a_new_result(args, kwargs):
    table = Table()
    assert table.latest("a", size=3) is not table.latest(*args, **kwargs)


def test_arrays_match_only_themselves():
    table, values = Table(), np.arange(3)
    first = table.latest(values)
    assert table.latest(values) is first
    assert table.latest(values.copy()) is not first
    assert table.latest(None) is not table.latest(values)


def test_owners_and_functions_have_their_own_results():
    first, second = Table(), Table()
    assert first.latest("a") is not second.latest("a")
    assert first.column("a") == "A"


def test_only_the_latest_results_are_kept():
    table = Table()
    assert [table.column(name) for name in "ababca"] == list("ABABCA")
    assert table.calls == list("abca")


def test_an_error_is_not_stored():
    table = Table()
    for _ in range(2):
        with pytest.raises(ValueError, match="bad"):
            table.column("bad")
    assert table.calls == ["bad", "bad"]


def test_the_old_result_is_freed_before_the_new_one_is_computed():
    @memoize()
    def work(owner, earlier):
        assert earlier is None or earlier() is None
        return np.zeros(3)

    table = Table()
    work(table, weakref.ref(work(table, None)))


def test_results_go_with_their_owner_without_the_garbage_collector():
    table = Table()
    result = weakref.ref(table.latest(table))
    gc.disable()
    try:
        del table
        assert result() is None
    finally:
        gc.enable()


def test_a_pickle_leaves_the_results_out():
    analysis = fdrcore.analyze([0.01, 0.5])
    assert analysis.adjusted_p.tolist() == [0.02, 0.5]
    assert pickle.loads(pickle.dumps(analysis._memo))._entries == {}
    assert pickle.loads(pickle.dumps(analysis)).adjusted_p.tolist() == [0.02, 0.5]
