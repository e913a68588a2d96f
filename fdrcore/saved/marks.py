"""The rows that are named on a chart."""

from collections.abc import Iterable

import numpy as np

from fdrcore.saved.description import Workspace
from fdrcore.study.name_search import NameMatches
from fdrcore.study.study import Study

_MOST_FOUND_MARKED = 5_000


def marked_rows(picked: Iterable[int | None], found: NameMatches | None) -> tuple[int, ...]:
    """Those that are ticked or clicked, and those that the search has found."""
    marked = {row for row in picked if row is not None}
    if found is not None:
        marked.update(np.flatnonzero(found.rows)[:_MOST_FOUND_MARKED].tolist())
    return tuple(sorted(marked))


def marks_of(workspace: Workspace, study: Study) -> tuple[int, ...]:
    query = workspace.view.search.strip()
    found = study.prepared.name_index.search(query) if query else None
    rows = range(study.table.n_rows)
    return marked_rows(
        (row for row in (*workspace.ticked, workspace.clicked) if row is not None and row in rows),
        found,
    )
