from hypothesis import given
from hypothesis import strategies as st

from fdrcore.phrasing import quote_names
from fdrcore.short_names import shorten_apart

STEM = "condition_treated_with_dexamethasone_vs_untreated"
PIECES = st.sampled_from([STEM, "a", "b", "6h", "12h", "_", " ", "x" * 40, "…", "\n", " (2)"])


@given(
    st.lists(st.lists(PIECES, min_size=1, max_size=5).map("".join), unique=True, max_size=8),
    st.integers(8, 40),
)
def test_names_stay_apart_and_fit(names, longest):
    short = shorten_apart(names, longest)
    assert len(set(short)) == len(names)
    assert all(len(name) <= longest and name.isprintable() for name in short)


def test_what_they_share_is_cut():
    names = [f"{STEM}_{hours}h_{STEM}" for hours in (6, 12, 48)]
    assert [
        f"{hours}h" in name
        for hours, name in zip((6, 12, 48), shorten_apart(names, 20), strict=True)
    ] == [True] * 3
    assert all(f"{hours}h" in quote_names(names, longest=20) for hours in (6, 12, 48))


def test_two_differences_far_apart_both_stay():
    names = [
        f"{STEM}_{tissue}_{STEM}_{time}_{STEM}"
        for tissue in ("gut", "eye")
        for time in ("am", "pm")
    ]
    assert len(set(shorten_apart(names, 20))) == 4


def test_equal_names_stay_equal_and_short_ones_whole():
    assert shorten_apart(["ABL1", STEM, "ABL1", STEM], 12)[::2] == ["ABL1", "ABL1"]
    assert len(set(shorten_apart([STEM, STEM], 12))) == 1
