import subprocess
import sys


def test_a_small_run_does_without_the_slow_imports():
    script = "import sys; from fdrcore.cli import main;"
    script += (
        "sys.argv[1:] = ['run', 'in.csv', '-o', 'a.csv']; main(); "
        "print('pandas' in sys.modules or 'xlsxwriter' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True).stdout.strip()
        == b"False"
    )
