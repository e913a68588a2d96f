"""A pandas, Polars or Arrow table as text, so that it is read by the same rules as a file."""

import sys
from typing import Any

import pyarrow as pa


def as_pandas(source: Any) -> Any:
    """A data frame or series, or None if the source is no table in memory."""
    pandas = sys.modules.get("pandas")  # whoever has a frame has imported it
    if pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series):
        return source
    if not hasattr(source, "__arrow_c_stream__") and not hasattr(source, "__arrow_c_array__"):
        return None
    import pandas as pd

    is_stream = hasattr(source, "__arrow_c_stream__")
    rows = pa.chunked_array(source if is_stream else [pa.array(source)])
    table = pa.table(
        rows if pa.types.is_struct(rows.type) else {getattr(source, "name", "") or "p": rows}
    )
    # Whole numbers with gaps stay whole.
    return table.to_pandas(
        types_mapper=lambda kind: pd.ArrowDtype(kind) if pa.types.is_integer(kind) else None
    )


def frame_as_text(source: Any) -> bytes:
    """Tab-separated, under one header row. An index of names becomes the first column."""
    frame = source if source.ndim == 2 else source.to_frame(source.name or "p")
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, parts)) for parts in frame.columns], axis=1)
    has_names = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    text: str = frame.to_csv(sep="\t", index=has_names, na_rep="NA", lineterminator="\n")
    return text.encode(errors="replace")
