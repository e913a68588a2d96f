"""A trick for speed: Arrow imports pandas at its first array, and this prevents it.

That import takes longer than a whole small run. `python -m benchmarks tricks` measures it.
"""

import sys

import pyarrow as pa


class _NoPandas:
    """An import hook that finds no pandas."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


def keep_arrow_from_importing_pandas() -> None:
    """Arrow looks only once, so this is for a process that will not use pandas later."""
    sys.meta_path.insert(0, _NoPandas)
    try:
        pa.array([])
    finally:
        sys.meta_path.remove(_NoPandas)
