"""The parts of the manual that are built from the code. `make docs` runs this module."""

from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.notice import code_of_notice


def notices_table() -> str:
    lines = ["| Code | Notice | Level | Guarantee | What to do |", "|---|---|---|---|---|"]
    for name, template in NOTICES.items():
        level = "warning" if template.is_warning else "note"
        if template.quiet:
            level = "not shown"
        cells = (template.title, level, template.guarantee.value, template.remedy or "Nothing.")
        lines.append(f"| `{code_of_notice(name)}` | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"
