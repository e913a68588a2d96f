"""A long simulation. It goes on in a thread, so that leaving the page loses nothing."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import Generic, TypeVar

from fdrcore.simulation.repeats import Progress

_Result = TypeVar("_Result")


class BackgroundRun(Generic[_Result]):
    """Starts at once. `work` takes a function by which to report the share that is done."""

    def __init__(self, description: str, work: Callable[[Progress], _Result]) -> None:
        self.description = description
        self.share_done = 0.0
        self.outcome: Future[_Result] = Future()
        self._is_abandoned = False
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def abandon(self) -> None:
        """It stops at its next report."""
        self._is_abandoned = True

    def _run(self, work: Callable[[Progress], _Result]) -> None:
        try:
            self.outcome.set_result(work(self._report))
        except Exception as error:  # raised again where the result is asked for
            self.outcome.set_exception(error)

    def _report(self, share: float) -> None:
        if self._is_abandoned:
            raise CancelledError
        self.share_done = share
