"""Print the results as a Markdown table. Name some parts to run only those."""

import sys

from benchmarks import (
    checks,
    command_line,
    contrasts,
    exports,
    genes,
    hosting,
    keeping,
    library,
    promises,
    redraw,
    relations,
    tricks,
    visitors,
)

PARTS = {
    "library": library.run,
    "command_line": command_line.run,
    "relations": relations.run,
    "exports": exports.run,
    "redraw": redraw.run,
    "keeping": keeping.run,
    "genes": genes.run,
    "contrasts": contrasts.run,
    "tricks": tricks.run,
    "checks": checks.run,
    "promises": promises.run,
    "hosting": hosting.run,
    "visitors": visitors.run,
}

chosen = sys.argv[1:] or list(PARTS)
if not set(chosen) <= set(PARTS):
    sys.exit(f"Choose from: {', '.join(PARTS)}")
print("| Work | Measured | Target | |\n|---|---|---|---|")
for part in chosen:
    for result in PARTS[part]():
        print(result, flush=True)
