"""Things a user should know about a result that are not errors."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.templates import Fix, Guarantee, NoticeTemplate
from fdrcore.phrasing import join_names, lower_first, quote


@dataclass(frozen=True)
class Notice:
    """What was seen, what was done and what the user can do.

    Attributes:
        code: Stable, for programs to test.
        message: The whole of it, for people.
        serious: Whether it can change the conclusions.
        name: Its key in the table of notices.
        methods: Its sentence for the methods paragraph.
        line: Its title, where that holds facts of this case.
        fixes: Changes of options that deal with it.

    Examples:
        >>> import fdrcore
        >>> (notice,) = fdrcore.analyze([at / 1000 for at in range(1, 21)]).notices
        >>> notice.code, notice.voids_guarantee
        ('truncated', True)
    """

    code: str
    message: str
    serious: bool = False
    name: str = field(default="", compare=False)
    methods: str = field(default="", compare=False, repr=False)
    line: str = field(default="", compare=False, repr=False)
    fixes: tuple[Fix, ...] = field(default=(), compare=False, repr=False)

    @property
    def kind(self) -> NoticeTemplate:
        return NOTICES.get(self.name or self.code) or NoticeTemplate(self.code, self.message)

    @property
    def title(self) -> str:
        return self.line or self.kind.title

    @property
    def voids_guarantee(self) -> bool:
        return self.kind.guarantee is Guarantee.VOID


def build_notice(name: str, **facts: Any) -> Notice:
    """The table's notice of that name, with the facts of this case filled in."""
    kind = NOTICES[name]
    return Notice(
        code=name.partition(".")[0],
        message=f"{kind.detail.format_map(facts)} {kind.remedy}".strip(),
        serious=kind.is_warning,
        name=name,
        line=kind.line.format_map(facts),
        methods=kind.methods.format_map(facts),
        fixes=tuple(filter(None, (fix.filled(facts) for fix in kind.fixes))),
    )


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    def gravity(one: Notice) -> tuple[bool, ...]:
        doubts = one.kind.guarantee is Guarantee.DOUBTED
        return one.voids_guarantee, one.serious, doubts, bool(one.fixes)

    return tuple(sorted(notices, key=gravity, reverse=True))


def markdown_table() -> str:
    """The list in the manual."""
    lines = ["| Code | Notice | Level | Guarantee | What to do |", "|---|---|---|---|---|"]
    for name, kind in NOTICES.items():
        level = "warning" if kind.is_warning else "not shown" if kind.quiet else "note"
        cells = (kind.title, level, kind.guarantee.value, kind.remedy or "Nothing.")
        lines.append(f"| `{name.partition('.')[0]}` | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def merge_group_notices(
    by_group: Mapping[str, Iterable[Notice]], noun: str = "group"
) -> tuple[Notice, ...]:
    """One notice of each kind, naming the groups that it concerns."""
    by_kind: dict[str, dict[str, Notice]] = {}
    for group, notices in by_group.items():
        for one in notices:
            by_kind.setdefault(one.name, {})[group] = one
    merged, opening = [], "In group" if noun == "group" else f"For {noun}"
    for cases in by_kind.values():
        names, first = [quote(name) for name in cases], next(iter(cases.values()))
        others = f" The same applies to {join_names(names[1:])}." if names[1:] else ""
        message = f"{noun.capitalize()} {names[0]}: {first.message}{others}"
        methods = first.methods and (
            f"{opening} {names[0]}{f' and {len(names) - 1:,} more' if others else ''}, "
            f"{lower_first(first.methods)}"
        )
        merged.append(replace(first, message=message, methods=methods))
    return tuple(merged)


def merge_contrast_notices(
    by_name: Mapping[str, Sequence[Notice]], *, are_tables: bool = True
) -> tuple[Notice, ...]:
    """Each title names the contrasts. A remedy is for the tables that have it in common."""
    found = []
    for one in merge_group_notices(by_name, "contrast"):
        cases = {
            name: each for name, own in by_name.items() for each in own if each.name == one.name
        }
        fixes = [
            replace(fix, tables=tuple(name for name in cases if fix in cases[name].fixes))
            for fix in one.fixes
        ]
        named = join_names([quote(name, 24) for name in cases], 3)
        title = one.title if len(cases) == 1 else one.kind.title
        found.append(
            replace(one, line=f"{named}: {title}", fixes=tuple(fixes) if are_tables else one.fixes)
        )
    return tuple(found)
