import pytest

from fdrcore import InputError
from pages.components.state.table import TableState


def chosen_table():
    table = TableState()
    table.change({"header_row": 2})
    table.change({"p_column": "p", "group_by": "set", "n_tests": 900, "null": "empirical"})
    table.change({"min_effect": 1.0, "alternative": "less"})
    table.view.search = "IL6"
    return table


def test_each_change_goes_to_the_options_that_it_is_about():
    table = chosen_table()
    assert (table.file_options.header_row, table.column_options.p_column) == (2, "p")
    assert (table.design.group_by, table.shortlist.min_effect) == ("set", 1)
    assert (table.remedies.n_tests, table.option("alternative")) == (900, "less")
    assert table.column_options.alternative == "two-sided"


def test_other_columns_end_the_choices_about_columns_and_no_others():
    table = chosen_table()
    table.change({"separator": "tab"})
    assert table.column_options.p_column is table.design.group_by is None
    assert table.shortlist.min_effect is None
    assert (table.remedies.n_tests, table.view.search) == (900, "IL6")


def test_another_sheet_also_ends_the_header_row_the_total_and_the_search():
    table = chosen_table()
    table.change({"sheet": "second"})
    assert table.file_options.header_row is table.remedies.n_tests is None
    assert (table.view.search, table.remedies.null) == ("", "empirical")


def test_one_p_value_column_takes_the_place_of_several():
    table = TableState()
    table.change({"p_columns": "all"})
    table.change({"p_column": "p"})
    assert (table.column_options.p_column, table.column_options.p_columns) == ("p", None)


def test_a_result_or_a_refusal_is_kept_for_its_table_until_an_argument_changes():
    calls = []

    def root(number):
        calls.append(number)
        if number < 0:
            raise InputError("It is negative.").offering("Pool them", pooled=True)
        return number**0.5

    table = TableState()
    assert [table.cached_call(root, number) for number in (4, 4, 9)] == [2, 2, 3]
    for _ in range(2):
        with pytest.raises(InputError, match="negative") as refusal:
            table.cached_call(root, -1)
        assert refusal.value.fixes[0].changes == {"pooled": True}
    assert TableState().cached_call(root, 9) == 3
    assert calls == [4, 9, -1, 9]
