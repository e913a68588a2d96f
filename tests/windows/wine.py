"""A Windows Python under Wine, in a folder of its own. It needs Debian's Wine, and micromamba."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from tests.driver import ROOT

HOME = ROOT / "build" / "windows"
PYTHON_FOLDER = HOME / "python"
PYTHON = PYTHON_FOLDER / "python.exe"
_VERSION = "3.11"  # later ones call functions that Wine 8 lacks
_TEST_PACKAGES = ("hypothesis", "openpyxl", "polars", "psutil", "playwright", "statsmodels", "xlwt")
_NEEDED = {
    "wine": "Debian's wine and wine64",
    "x86_64-w64-mingw32-ld": "Debian's binutils-mingw-w64-x86-64",
    "micromamba": "micromamba",
}


def as_windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


def environment():
    folders = [PYTHON_FOLDER, PYTHON_FOLDER / "Library" / "bin", PYTHON_FOLDER / "Scripts"]
    # Without compiled files, each start takes up to a minute. The others name folders of Linux.
    unwanted = ("PYTHONDONTWRITEBYTECODE", "PYTHONPATH", "VIRTUAL_ENV", "PIP_FIND_LINKS", "CI")
    inherited = {name: value for name, value in os.environ.items() if name not in unwanted}
    return inherited | {
        "WINEPREFIX": str(HOME / "prefix"),
        "WINEPATH": ";".join(map(as_windows_path, folders)),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe=d;mscoree,mshtml=",  # NumPy needs conda's
        "LC_ALL": "C.UTF-8",
    }


def wine(*words, folder=ROOT, check=True):
    """Wine needs its input from nowhere, and its output in a pipe."""
    done = subprocess.run(
        ["wine", *map(str, words)],
        cwd=folder,
        env=environment(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    if check and done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace")
        sys.exit(f"{' '.join(map(str, words))} failed under Wine:\n{said}")
    return done


@contextmanager
def windows():
    """Sets it up if need be, and installs the project as it is now."""
    for program, package in _NEEDED.items():
        if not shutil.which(program):
            sys.exit(f"Install {package} first.")
    if not (HOME / "ready").exists():
        shutil.rmtree(HOME, ignore_errors=True)
        _install_python()
        (HOME / "ready").touch()
    (HOME / "prefix").mkdir(exist_ok=True)

    quietly = {"env": environment(), "stdin": subprocess.DEVNULL}
    quietly |= {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run(["wineserver", "-p"], check=True, **quietly)
    try:
        subprocess.run(["wineboot", "-i"], check=True, **quietly)
        subprocess.run(["wine", "winecfg", "-v", "win10"], check=True, **quietly)
        # Otherwise the renderer of figures starts Wine's desktop, which then holds its pipe open.
        stay = "import ctypes, time; ctypes.windll.user32.GetDesktopWindow(); time.sleep(1e5)"
        desktop = subprocess.Popen(["wine", PYTHON, "-c", stay], **quietly)
        _install_project()
        yield
    finally:
        subprocess.run(["wineserver", "-k"], check=False, **quietly)
    desktop.wait()


def _install_python():
    HOME.mkdir(parents=True)
    create = ["micromamba", "create", "--quiet", "--yes", "--prefix", PYTHON_FOLDER]
    what = ["--platform", "win-64", "--channel", "conda-forge", f"python={_VERSION}"]
    subprocess.run([*create, *what], env=os.environ | {"CONDA_OVERRIDE_WIN": "10"}, check=True)
    shutil.rmtree(PYTHON_FOLDER / "lib", ignore_errors=True)  # it clashes with Lib

    # Wheels that are written in Rust call this function, which Wine has under an older name.
    exports = HOME / "bcryptprimitives.def"
    exports.write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
    library = PYTHON_FOLDER / "bcryptprimitives.dll"
    link = ["x86_64-w64-mingw32-ld", "--shared", "--entry", "0", "-o", library, exports]
    subprocess.run(link, check=True)

    for_windows = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", _VERSION]
    target = ["--only-binary", ":all:", "--target", PYTHON_FOLDER / "Lib" / "site-packages"]
    packages = ["-r", ROOT / "requirements.txt", "pip", "pytest", "pytest-xdist", *_TEST_PACKAGES]
    uv = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", sys.executable]
    subprocess.run([*uv, *for_windows, *target, *packages], check=True)


def _install_project():
    """By Windows' own pip, which makes fdrcore.exe."""
    wheels = HOME / "wheel"
    shutil.rmtree(wheels, ignore_errors=True)
    build = [sys.executable, "-m", "uv", "build", "--quiet", "--wheel", "--out-dir", wheels, ROOT]
    subprocess.run(build, check=True)
    (wheel,) = wheels.glob("*.whl")
    pip = [PYTHON, "-m", "pip", "install", "--no-deps", "--no-index", "--force-reinstall"]
    wine(*pip, as_windows_path(wheel))
