"""Every result column, described once. Frames, files, the screen and the report follow from this.

A column's values are the `Analysis` property of the same name.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fdrcore.errors import InputError
from fdrcore.stats.adjustment import Method


@dataclass(frozen=True)
class ResultColumn:
    """What a column of results is called, what it means and where it appears.

    Attributes:
        title: Its name for readers.
        meaning: Its entry in the key of a report or a workbook.
        needs_raw_p: A table with only adjusted values lacks it.
        needs_point_null: Only a test of no change has it.
        is_occasional: It appears only when it applies, and then after the user's columns.
        on_request: It comes only with `q_values`.
        name_in_files: If that is not its key in `RESULTS`.
        in_report: Whether the report's tables have it.
        place_on_screen: Its place among the few columns that the page opens on, if it has one.
        short_title: For the screen, if the title is too long.
        width_on_screen: In pixels; None leaves it to the browser.
        number_format: On screen, in the style of printf; None leaves it to the values.
    """

    title: str
    meaning: str
    needs_raw_p: bool = True
    needs_point_null: bool = False
    is_occasional: bool = False
    on_request: bool = False
    name_in_files: str = ""
    in_report: bool = True
    place_on_screen: int | None = None
    short_title: str = ""
    width_on_screen: int | None = None
    number_format: str | None = None


RESULTS = {
    "p": ResultColumn(
        "Raw p-value",
        "The p-value of the test on its own, before any correction.",
        name_in_files="raw_p",
        place_on_screen=1,
        short_title="Raw p",
        width_on_screen=76,
    ),
    "adjusted_p": ResultColumn(
        "Adjusted p-value",
        "Chooses a list. Keep every row whose value is at most your threshold, such as 0.05, and "
        "that list has the error rate that you asked for.",
        needs_raw_p=False,
        place_on_screen=2,
        short_title="Adjusted p",
        width_on_screen=82,
    ),
    "fdr": ResultColumn(
        "FDR estimate",
        "The estimated share of false findings among results at least this strong. It is not this "
        "finding's own chance of being false, which is usually higher.",
        place_on_screen=3,
        width_on_screen=90,
    ),
    "selected": ResultColumn(
        "Significant",
        "Whether the adjusted p-value is at most the threshold.",
        needs_raw_p=False,
        place_on_screen=4,
        width_on_screen=78,
    ),
    "q_value": ResultColumn(
        "q-value",
        "The lowest estimated FDR of any list that includes this test: π0 times the "
        "Benjamini–Hochberg adjusted p-value. With π0 below 1 it can be below the raw p-value, "
        "because it allows for the effects that are real.",
        on_request=True,
        place_on_screen=6,
    ),
    "local_fdr": ResultColumn(
        "Local FDR",
        "The estimated chance that a result with just this p-value is false. It takes a whole "
        "study of some hundreds of tests.",
        on_request=True,
        place_on_screen=7,
    ),
    "bh_fdr": ResultColumn(
        "BH FDR",
        "The estimated share of false findings among results at least this strong, by the "
        "Benjamini–Hochberg formula, whichever method is chosen.",
        in_report=False,
    ),
    "lower_bound": ResultColumn(
        "Lower bound",
        "The least chance that there is no real effect, going by this one p-value and your prior "
        "odds, under a Gaussian model. It ignores the other tests, so it is often above the FDR "
        "estimate.",
        needs_point_null=True,
        in_report=False,
    ),
    "z": ResultColumn(
        "z",
        "The p-value on the standard normal scale. From a two-sided p-value it is unsigned in "
        "files, so read the direction from the effect. A z that you supplied keeps its sign.",
        in_report=False,
    ),
    "rank": ResultColumn(
        "Rank",
        "The test's place from the strongest down, under the rule for ties.",
        needs_raw_p=False,
        number_format="%.12g",
    ),
    "calibrated_p": ResultColumn(
        "Recalibrated p",
        "The p-value under the empirical null.",
        is_occasional=True,
    ),
    "weight": ResultColumn(
        "Weight",
        "From the covariate. The p-value is divided by it before the correction.",
        is_occasional=True,
    ),
    "neg_log10_adjusted_p": ResultColumn(
        "−log10 adjusted p",
        "Exact even where the adjusted p-value is too small to store.",
        needs_raw_p=False,
        is_occasional=True,
        place_on_screen=5,
        number_format="%.2f",
    ),
    "local_fdr_note": ResultColumn(
        "Local FDR note",
        "Says when the local FDR cannot be trusted, or is only an upper limit.",
        is_occasional=True,
        on_request=True,
        place_on_screen=8,
    ),
    "shortlist": ResultColumn(
        "Shortlist",
        "Whether the test is in your narrowed list.",
        needs_raw_p=False,
        is_occasional=True,
    ),
}
_OTHER_NAMES = {"raw_p": "p", "weights": "weight"}


def canonical_result_name(name: str) -> str:
    """A result's key in `RESULTS`, from any name that it goes by."""
    name = _OTHER_NAMES.get(name, name)
    if name not in RESULTS:
        raise InputError(
            f"There is no result {name!r}. The results are {', '.join(RESULTS)}. Your own columns "
            "are in `study.table.table`."
        )
    return name


def results_worded_for(method: Method) -> dict[str, ResultColumn]:
    """Under a method that controls the FWER, the column `fdr` is not a share of false findings."""
    if method.controls == "FDR":
        return RESULTS
    meaning = (
        f"π0 times {method.label}'s value at this rank, before any step rule. Murray and Blume "
        "call such a value an FDR estimate, but it is not a share of false findings: use the BH "
        "FDR for that."
    )
    bh_fdr = replace(
        RESULTS["bh_fdr"],
        title="FDR estimate (BH)",
        in_report=True,
        place_on_screen=RESULTS["fdr"].place_on_screen,
    )
    return RESULTS | {
        "fdr": ResultColumn(f"{method.label} value", meaning, in_report=False),
        "bh_fdr": bh_fdr,
    }


def in_frame_order(columns: Mapping[str, ResultColumn]) -> list[str]:
    """In a data frame the usual columns come first, then those on request, then the rest."""

    def place(name: str) -> int:
        if columns[name].is_occasional:
            return 2
        return 1 if columns[name].on_request else 0

    return sorted(columns, key=place)
