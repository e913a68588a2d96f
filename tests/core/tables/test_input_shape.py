from fdrcore import analyze_table
from fdrcore.export.files import file_content
from fdrcore.tables.results import TableOptions


def test_the_inputs_shape_is_written_with_decimal_points():
    study = analyze_table(b"gene;size;A p;B p\na;1,5;0,01;0,5\nb;2,5;0,7;0,2", p_columns="all")
    text = b"".join(file_content(study, "tsv", TableOptions(input_shape=True))).decode()
    assert "1.5" in text and "," not in text
