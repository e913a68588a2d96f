from tests.samples import read


def test_a_wide_matrix_as_r_prints_it():
    text = "     a     b\na   NA 0.004\nb 0.004   NA\nc 0.310 0.020\n"
    text += "      c\na 0.310\nb 0.020\nc    NA"
    table = read(text)
    assert dict(zip(table.labels([0, 1, 2]), table.pvalues, strict=True)) == {
        "a vs b": 0.004,
        "a vs c": 0.31,
        "b vs c": 0.02,
    }
