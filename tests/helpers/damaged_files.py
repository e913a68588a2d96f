import io
import zipfile

import pyarrow as pa
from pyarrow import parquet

from tests.samples import gene_table, healthy

LONG_P = healthy(240).round(9)
LONG_TEXT = gene_table(LONG_P)


def zipped_csvs(**files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"{name}.csv", content)
    return output.getvalue()


def checksummed_parquet(**columns):
    output = io.BytesIO()
    parquet.write_table(pa.table(columns), output, row_group_size=80, write_page_checksum=True)
    return output.getvalue()
