import pytest

from fdrcore import InputError
from tests.samples import codes, read

BODY = "a,1.5,0.001\nb,-2,0.04\nc,0.1,0.7\n"
TABLE = "gene,logFC,p\n" + BODY


def test_a_short_row_is_kept_and_reported():
    table = read(TABLE + "d,0.3\ne,1,0.5")
    assert (table.raw.row_numbers.tolist(), table.pvalues[-1]) == ([2, 3, 4, 5, 6], 0.5)
    assert codes(table.notices) == {"uneven_rows", "missing"}


def test_unquoted_separators_in_a_last_text_column():
    table = read("gene,p,note\na,0.1,x\nb,0.2,kinase,putative\nc,0.3,y")
    assert (table.table["note"][1], codes(table.notices)) == ("kinase,putative", {"uneven_rows"})
    with pytest.raises(InputError, match="Row 3 has 4 fields"):
        read("gene,p,note\na,0.1,x\nb,1,0.2,kinase\nc,0.3,y")


def test_a_table_read_on_several_threads_keeps_its_rows_whole_and_in_order():
    numbers = [at * 7919 % 400_000 for at in range(400_000)]
    table = read("gene,p\n" + "".join(f"g{at},{at / 400_000!r}\n" for at in numbers))
    assert table.table.gene.tolist() == [f"g{at}" for at in numbers]
    assert table.pvalues.tolist() == [at / 400_000 for at in numbers]


def test_irregular_rows_far_down_keep_their_place():
    rows = [f"g{at},{at / 400_000!r}" for at in range(400_000)]
    rows[350_000] = "# a comment, with, commas"
    table = read("gene,p\n" + "\n".join(rows))
    assert table.pvalues.tolist() == [at / 400_000 for at in range(400_000) if at != 350_000]
    assert "row 350,002" in table.notices[0].message
