import gzip

import pytest

from fdrcore import InputError
from tests.helpers.containers import TEXT, zipped
from tests.helpers.damaged_files import LONG_TEXT, zipped_csvs
from tests.samples import codes, gene_table, read


def test_a_member_is_chosen_as_a_sheet_is():
    files = {"README.txt": "Results.", "__MACOSX/._a.csv": "x", "counts.csv": "gene,n\na,4"}
    data = zipped(files | {"out/a.csv": TEXT, "b.csv.gz": gzip.compress(b"gene,p\nx,0.5")})
    assert (read(data).raw.sheet, codes(read(data).notices)) == ("out/a.csv", {"several_sheets"})
    assert read(data, sheet="b.csv.gz").pvalues.tolist() == [0.5]


def test_a_damaged_member_is_named_though_another_can_be_read():
    data = zipped_csvs(first=LONG_TEXT, second=gene_table([0.1, 0.9]))
    table = read(data[:60] + bytes(200) + data[260:])
    assert "“first.csv” could not be unpacked" in table.notices[0].message
    with pytest.raises(InputError, match=r"has no file “third.csv”.*It holds “first.csv” and"):
        read(data, sheet="third.csv")
