"""A pandas, Polars or Arrow table as text, so that it is read by the same rules as a file."""

import sys
from typing import TYPE_CHECKING, cast

import pyarrow as pa

if TYPE_CHECKING:
    import pandas as pd


def as_data_frame(source: object) -> "pd.DataFrame | None":
    """None if the source is no table in memory. A lone column is called "p" if it has no name."""
    if "pandas" in sys.modules:  # whoever has a frame has imported it
        import pandas as pd

        if isinstance(source, pd.DataFrame):
            return source
        if isinstance(source, pd.Series):
            return source.to_frame(source.name or "p")
    if hasattr(source, "__arrow_c_stream__"):
        return _from_arrow(pa.chunked_array(source), getattr(source, "name", ""))
    if hasattr(source, "__arrow_c_array__"):
        return _from_arrow(pa.chunked_array([pa.array(source)]), getattr(source, "name", ""))
    return None


def frame_as_text(frame: "pd.DataFrame") -> bytes:
    """Tab-separated, under one header row. An index of names becomes the first column."""
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, levels)) for levels in frame.columns], axis=1)
    index_has_names = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    text = frame.to_csv(sep="\t", index=index_has_names, na_rep="NA", lineterminator="\n")
    return text.encode(errors="replace")


def _from_arrow(rows: pa.ChunkedArray, name: str) -> "pd.DataFrame":
    import pandas as pd

    def keep_integers_whole(column_type: pa.DataType) -> pd.ArrowDtype | None:
        """Or those with gaps would become floats."""
        return pd.ArrowDtype(column_type) if pa.types.is_integer(column_type) else None

    table = pa.table(rows if pa.types.is_struct(rows.type) else {name or "p": rows})
    return cast("pd.DataFrame", table.to_pandas(types_mapper=keep_integers_whole))
