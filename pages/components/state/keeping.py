"""What the server knows of the copy of an analysis that the browser keeps."""

import secrets
from dataclasses import dataclass, field
from typing import Literal

Trouble = Literal["too_large", "blocked", "full"]


@dataclass(slots=True)
class Keeping:
    """One session's side of the exchange with keeper.js.

    Attributes:
        session: Tells this session's orders and replies from those of the one before.
        asks_for: The copy that the browser is being asked for.
        first_address: That with which the session began.
        n_runs: How many runs of a page have begun.
        files_digest: The checksum of the tables that were last packed.
        unsent_files: Those tables, until they have been sent.
        trouble: Why they are not kept.
        times_forgotten: How often the visitor has asked for all copies to be erased.
    """

    session: str = field(default_factory=secrets.token_hex)
    asks_for: Literal["own", "example"] | None = None
    first_address: str = ""
    n_runs: int = 0
    files_digest: str | None = None
    unsent_files: bytes | None = None
    trouble: Trouble | None = None
    times_forgotten: int = 0
