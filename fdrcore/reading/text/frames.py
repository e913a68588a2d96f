"""A pandas table as text, so that it is read by the same rules as a file."""

import sys
from typing import Any


def is_frame(source: object) -> bool:
    pandas = sys.modules.get("pandas")  # whoever has a frame has imported it
    return pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)


def frame_as_text(source: Any) -> bytes:
    """Tab-separated, under one header row. An index of names becomes the first column."""
    frame = source if source.ndim == 2 else source.to_frame(source.name or "p")
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, parts)) for parts in frame.columns], axis=1)
    has_names = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    text: str = frame.to_csv(sep="\t", index=has_names, na_rep="NA", lineterminator="\n")
    return text.encode(errors="replace")
