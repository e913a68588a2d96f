import gc
import os

# The workers fill the cores already, and idle threads of the linear algebra would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from tests.samples import GOLUB

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # by default, the imported packages are searched for garbage very often


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def same_random_numbers(request):
    """A module's generator starts afresh for each test, so that their order does not matter."""
    generator = getattr(request.module, "RANDOM", None)
    if generator is not None:
        generator.bit_generator.state = np.random.default_rng(1).bit_generator.state


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with an input and an old output. `untouched` looks for the same two."""
    (tmp_path / "in.csv").write_bytes(GOLUB)
    (tmp_path / "keep.csv").write_bytes(b"old")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path
