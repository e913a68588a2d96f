"""Trying a remedy before it is offered, so that none ends in another refusal."""

from collections.abc import Callable, Iterable
from copy import copy

from fdrcore.errors import InputError
from fdrcore.options import Fix
from fdrcore.phrasing import lower_first


def working_fixes(fixes: Iterable[Fix], attempt: Callable[[Fix], object]) -> tuple[Fix, ...]:
    """Those after which there is an answer. `attempt` runs the analysis with one applied.

    A fix that only uncovers a second fault is joined with the fix for that.
    """
    working = (_tried(fix, attempt) for fix in fixes)
    return tuple(fix for fix in working if fix)


def _tried(fix: Fix, attempt: Callable[[Fix], object]) -> Fix | None:
    if fix.asks:  # the value is not known yet
        return fix
    refusal = _refusal_after(fix, attempt)
    if refusal is None:
        return fix
    if len(refusal.fixes) != 1:  # with several, the choice would be ours and not the user's
        return None
    (second,) = refusal.fixes
    if (
        second.asks
        or not second.changes.keys().isdisjoint(fix.changes)
        or second.tables != fix.tables
    ):
        return None
    label = f"{fix.label}, and {lower_first(second.label)}"
    both = Fix(label, fix.changes | second.changes, fix.tables)
    return None if _refusal_after(both, attempt) else both


def _refusal_after(fix: Fix, attempt: Callable[[Fix], object]) -> InputError | None:
    try:
        attempt(fix)
    except InputError as error:
        return copy(error)  # without the traceback, which holds data
    return None
