"""The Windows build, run under Wine: `make check-windows`."""
