import pytest

from fdrcore import InputError, analyze_table, open_analysis, read_pvalues
from tests.helpers.containers import zipped
from tests.helpers.saved import as_saved, edited, members_of
from tests.samples import HOSTILE, gene_table, healthy

TABLE = gene_table(healthy(300))
SAVED = as_saved(analyze_table(TABLE))
MEMBERS = members_of(SAVED)
(INPUT,) = (name for name in MEMBERS if name.startswith("input-"))
REFUSED = {
    "cut": (SAVED[:-40], "cut off"),
    "a table": (TABLE, "no saved analysis"),
    "another archive": (zipped({"a.csv": TABLE}), "lacks “analysis.json”"),
    "edited table": (zipped(MEMBERS | {INPUT: TABLE + b"x,0.1\n"}), "has been changed"),
    "no table": (zipped({"analysis.json": MEMBERS["analysis.json"]}), "lacks “input-1"),
    "flipped bit": (SAVED[:3000] + bytes([SAVED[3000] ^ 1]) + SAVED[3001:], "damaged|changed"),
    "path": (zipped(MEMBERS | {"../../x": b""}), "a path"),
    "Windows path": (zipped(MEMBERS | {"C:x": b""}), "a path"),
    "bomb": (zipped(MEMBERS | {INPUT: bytes(30_000_000)}), "would unpack to 30,000,000"),
    "many files": (zipped(MEMBERS | {str(at): b"" for at in range(200)}), "203 files"),
    "not JSON": (zipped(MEMBERS | {"analysis.json": b"{"}), "not valid JSON"),
    "deep JSON": (zipped(MEMBERS | {"analysis.json": b"[" * 100_000}), "not valid JSON"),
    "newer": (edited(SAVED, "format", 2), "newer FDR Explorer, in format 2"),
    "no format": (edited(SAVED, "format", "1"), "names no format"),
    "unknown option": (edited(SAVED, "workspaces.0.design.magic", 1), "option “magic”"),
    "unknown method": (edited(SAVED, "workspaces.0.settings.method", "best"), "method must be"),
    "wrong kind": (edited(SAVED, "workspaces.0.design.pooled", "no"), "“pooled” has a value"),
    "true for 1": (edited(SAVED, "workspaces.0.settings.threshold", True), "“threshold” has"),
    "not a number": (edited(SAVED, "display.charts.font_size", float("nan")), "“font_size” has"),
    "endless axis": (edited(SAVED, "workspaces.0.view.limits.x_to", "inf"), "must be finite"),
    "short range": (edited(SAVED, "workspaces.0.shortlist.within", [["z", 1]]), "“within” has"),
    "no such table": (edited(SAVED, "workspaces.0.tables", [1]), "a table that it does not"),
    "no tables": (edited(SAVED, "workspaces.0.tables", []), "wrong number of tables"),
    "no such workspace": (edited(SAVED, "main", -1), "a workspace that it does not"),
    "member elsewhere": (edited(SAVED, "files.0.member", "/etc/passwd"), "lacks"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_that_cannot_be_trusted_is_refused_with_the_reason(kind):
    content, reason = REFUSED[kind]
    with pytest.raises(InputError, match=reason):
        open_analysis(content)


def test_a_hosts_limit_holds_for_what_it_unpacks_to(monkeypatch):
    large = as_saved(analyze_table(gene_table([0.01, 0.5] * 3, note=["x" * 2_000_000] * 6)))
    monkeypatch.setenv("FDRCORE_MAX_MB", "10")
    with pytest.raises(InputError, match="saved analysis is past this server’s limit"):
        open_analysis(large)


@pytest.mark.parametrize("name", [*HOSTILE, "../../up.csv", "a\ud800"])
def test_a_files_name_is_text_and_never_a_path(name):
    study = open_analysis(edited(SAVED, "files.0.name", name))
    assert study.table.raw.file_name == name.replace("\ud800", "?")
    assert open_analysis(as_saved(study)).n_selected == study.n_selected


def test_the_same_analysis_is_the_same_file():
    assert as_saved(open_analysis(SAVED)) == SAVED


def test_it_is_not_taken_for_an_archive_of_tables():
    with pytest.raises(InputError, match="is a saved analysis and not a table"):
        read_pvalues(SAVED)
