import pytest

from fdrcore import InputError
from tests.samples import codes, read

P = [0.001, 0.04, 0.7]
BODY = "a,1.5,0.001\nb,-2,0.04\nc,0.1,0.7\n"
TABLE = "gene,logFC,p\n" + BODY
QUIET = {
    "pipes": TABLE.replace(",", "|"),
    "padded": " SNP  BETA      P \n rs1   1.5  0.001\n rs2    -2   0.04 \n rs3   0.1    0.7",
    "aligned": "gene name   p value\nTGF beta   0.001\nIl 6       0.04\nx y z      0.7",
    "spaces and quotes": '"term" "p"\n"a b" 0.001\n"c" 0.04\n"d  e" 0.7',
    "space after comma": 'gene, p\n"a, b", 0.001\nc, "0.04"\nd, 0.7',
    "quoted decimal commas": 'gene,p\na,"0,001"\nb,"0,04"\nc,"0,7"',
    "decimal commas and spaces": "gene p\na 0,001\nb 0,04\nc 0,7",
    "decimal commas in one column": "p\n0,001\n0,04\n0,7",
    "lists of counts beside p": "id\tcounts\tp\na\t24,53\t0.001\nb\t1,2\t0.04\nc\t3,4\t0.7",
    "header with a hash": "#" + TABLE,
    "header after a hash": "# gene p\na 0.001\nb 0.04\nc 0.7",
    "duplicate names": "id,id,p\n" + BODY,
    "trailing separators": "gene,logFC,p\n" + BODY.replace("\n", ",\n"),
    "trailing empty rows": TABLE + ",,\n\n,,\n",
    "line break in a cell": 'gene,p\n"a\nb",0.001\nc,0.04\nd,0.7',
    "stray quotes": 'gene,p\n"a,0.001\nb,0.04\nc",0.7',
    "label with a hash": "gene,p\n#1,0.001\n#2,0.04\nc,0.7",
    "unnamed last column": "gene,p\na,0.001,x\nb,0.04,y\nc,0.7,z",
    "unnamed last numbers": "gene,p\na,0.001,0.003\nb,0.04,0.06\nc,0.7,0.7",
    "one line of spaces": "0.001 0.04 0.7",
    "one line of commas": "0.001,0.04,0.7",
    "one line, decimal commas": "0,001; 0,04; 0,7",
    "wrapped list": "0.001, 0.04,\n0.7",
    "named list": "p: 0.001, 0.04, 0.7",
    "R vector": "c(0.001, 0.04, 0.7)",
    "R output": "[1] 0.001 0.040\n[3] 0.700",
    "range across": "gene\ta\tb\tc\np\t0.001\t0.04\t0.7",
}
REPORTED = {
    "title": "Table S1. P-values of genes,,\n,,\n" + TABLE,
    "title and settings": "Table S1. p-values\nn,12\nalpha,0.05\n\n" + TABLE,
    "settings that name a correction": "Correction,FDR\nalpha,0.05\n\n" + TABLE,
    "comments": "# p-value cutoff, 0.05\n## source=x\n" + TABLE + "# done\n",
    "long metadata": "##contig=1\n" * 3000 + TABLE,
    "declared separator": "sep=;\n" + TABLE.replace(",", ";"),
    "group titles": ",KO vs WT,\n" + TABLE,
    "units": "gene,logFC,p\n,(log2),(raw)\n" + BODY,
    "dashes for units": "gene,logFC,p\n,-,-\n" + BODY,
    "types": "gene,logFC,p\nstring,double,double\n" + BODY,
    "markdown": "```\n| gene | p |\n|---|---|\n| a | 0.001 |\n| b | 0.04 |\n| c | 0.7 |\n```",
    "footnote": TABLE + "* p < 0.05, t-test, two-sided, n = 3\n",
    "padded footnote": TABLE + ",,\nValues are means of three replicates,,\n",
    "footnote under p": "p,gene\n0.001,a\n0.04,b\n0.7,c\nNote: uncorrected values,\n",
    "total": TABLE + "Total,-0.4,0.741\n",
    "empty rows": TABLE.replace("\nb", "\n\n,,\nb"),
    "repeated header": TABLE.replace("\nb", "\ngene,logFC,p\nb"),
}


@pytest.mark.parametrize("kind", QUIET)
def test_read_without_remark(kind):
    table = read(QUIET[kind])
    assert (table.pvalues.tolist(), table.notices) == (P, ())


@pytest.mark.parametrize("kind", REPORTED)
def test_skipped_lines_are_reported(kind):
    table = read(REPORTED[kind])
    assert (table.pvalues.tolist(), codes(table.notices)) == (P, {"skipped_lines"})


@pytest.mark.parametrize(
    "below",
    [
        "\nTable 2\n" + TABLE,
        "\nsample,n,reads\nKO,12,70\nWT,9,65\n",
        "term,pvalue,size\nx,0.5,0.1\n",
    ],
)
def test_a_second_table_is_left_with_a_warning(below):
    table = read(TABLE + below)
    assert table.pvalues.tolist() == P
    assert "second_table" in codes(table.notices)


def test_a_header_one_field_short():
    table = read("stat\tpvalue\tpadj\na\t0.9\t0.001\t0.003\nb\t0.5\t0.04\t0.06\nc\t0.1\t0.7\t0.7")
    assert (table.pvalues.tolist(), table.label_column) == (P, "column 1")


@pytest.mark.parametrize("text", ["NA\n0.1\n0.2", "a,NA\nb,0.1\nc,0.2", "g,p\na,\nb,0.1\nc,0.2"])
def test_a_first_row_without_a_p_value_is_still_a_row(text):
    assert len(read(text).pvalues) == 3


@pytest.mark.parametrize("text", ["gene|logFC|p\na|0.5|0.1", "logFC pvalue\n0.5 0.1", "p\na 0.1"])
def test_a_table_of_one_row_is_not_a_list(text):
    assert read(text).pvalues.tolist() == [0.1]


def test_spaces_in_the_names_of_a_tab_separated_header():
    table = read("Motif name\tP-value\tLog P-value\t% of all\na\t1e-999\t-2.5\t5\nb\t1\t-0.1\t6")
    assert (table.raw.separator, table.pvalues.tolist()) == ("tab", [0, 1])


def test_pandas_default_header_is_not_a_p_value_of_zero():
    assert read(",0\n0,0.1\n1,0.3").pvalues.tolist() == [0.1, 0.3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE + "d,e,0.2,0.3\nf,1,0.5", "Row 5 has 4 fields"),
        ("gene beta se p\na 1 0.5 0.1\nb 0.5 0.2\nc 1 0.5 0.3", "Row 3 has 3 fields"),
        ("gene,p\na,0,001\nb,0,04", "decimal commas"),
        ('gene,p\n"a,b",0.1\n"c,0.2\nd,0.3\n"e",0.4', "Row 3 has a quotation mark"),
        ("gene,p\na,0.1\n\nb,oops\nc,0.2", "“oops” in row 4"),
        ("gene,p\na,oops\nb,0.1\nc,0.2", "“oops” in row 2"),
        ("gene,p\na,0.1\nb,0.2\nc,oops", "“oops” in row 4"),
        ("0.01, oops, 0.3", "“oops”"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_overrides():
    assert read(TABLE + "\ngene,p\nz,0.5", header_row=6).pvalues.tolist() == [0.5]
    assert read(BODY, header_row=0, p_column="column 3", separator=",").pvalues.tolist() == P
    assert read("0,1\n0,2", separator="comma", p_column="column 1").pvalues.tolist() == [0, 0]
    with pytest.raises(InputError, match="“0,5” in row 2"):
        read("p\n0,5", decimal=".")
