import pytest

from fdrcore import InputError, analyze_table, read_pvalues, write_results
from fdrcore.export.saving import save
from tests.helpers.commands import needs_posix, shell, untouched

pytestmark = pytest.mark.usefixtures("folder")


def test_an_interrupted_write_keeps_the_old_file(folder):
    def content():
        yield b"new"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        save("keep.csv", content())
    assert untouched(folder)


@needs_posix
def test_links_and_modes_are_kept_and_pipes_still_work(folder):
    (folder / "keep.csv").chmod(0o600)
    (folder / "link.csv").symlink_to("keep.csv")
    save("link.csv", [b"new"])
    assert (folder / "link.csv").is_symlink()
    assert ((folder / "keep.csv").read_bytes(), (folder / "keep.csv").stat().st_mode & 0o777) == (
        b"new",
        0o600,
    )
    done = shell(
        "mkfifo pipe.csv; wc -l < pipe.csv & fdrcore run in.csv -o pipe.csv --methods /dev/stdout; "
        "wait"
    )
    assert "3052" in done.stdout and "P-values for" in done.stdout
    assert "Error" not in shell("fdrcore run in.csv | head -1").stderr


def test_the_library_protects_the_input_too(folder):
    with (folder / "in.csv").open("rb") as file:
        studies = [analyze_table(read_pvalues(source)) for source in ("in.csv", file)]
    for study in studies:
        with pytest.raises(InputError, match="is the input"):
            write_results(study, folder / "in.csv")
    assert untouched(folder)
