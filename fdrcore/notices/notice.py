"""A notice about one case, and how those of several groups or contrasts become one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.templates import Guarantee, NoticeTemplate
from fdrcore.options import Fix
from fdrcore.phrasing import lower_first, quote, quote_names
from fdrcore.short_names import short_names

_NAME_IN_A_TITLE = 24


@dataclass(frozen=True)
class Notice:
    """Something that a user should know about a result: what was seen, and what they can do.

    Attributes:
        code: Stable, for programs to test.
        message: The whole of it, for people.
        serious: Whether it can change the conclusions.
        name: Its key in the catalog of notices.
        methods: Its sentence for the methods paragraph.
        line: Its title, where that holds facts of this case.
        fixes: Changes of options that deal with it.

    Examples:
        >>> import fdrcore
        >>> (notice,) = fdrcore.analyze([rank / 1000 for rank in range(1, 21)]).notices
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
    def template(self) -> NoticeTemplate:
        """Its entry in the catalog of notices."""
        return NOTICES.get(self.name or self.code) or NoticeTemplate(self.code, self.message)

    @property
    def title(self) -> str:
        """The notice in one line."""
        return self.line or self.template.title

    @property
    def voids_guarantee(self) -> bool:
        """Whether it withdraws the promise about the list's error rate."""
        return self.template.guarantee is Guarantee.VOID


def build_notice(name: str, **facts: object) -> Notice:
    """The catalog's notice of that name, with its {places} filled from the facts of this case."""
    template = NOTICES[name]
    fixes = [fix.fill(facts) for fix in template.fixes]
    return Notice(
        code=code_of_notice(name),
        message=f"{template.detail.format_map(facts)} {template.remedy}".strip(),
        serious=template.is_warning,
        name=name,
        line=template.line.format_map(facts),
        methods=template.methods.format_map(facts),
        fixes=tuple(fix for fix in fixes if fix is not None),
    )


def code_of_notice(name: str) -> str:
    """The variants of a notice, such as "truncated.end", share the code before the dot."""
    return name.partition(".")[0]


def any_voids_guarantee(notices: Iterable[Notice]) -> bool:
    return any(notice.voids_guarantee for notice in notices)


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    def gravity(notice: Notice) -> tuple[bool, ...]:
        adds_a_condition = notice.template.guarantee is Guarantee.DOUBTED
        return notice.voids_guarantee, notice.serious, adds_a_condition, bool(notice.fixes)

    return tuple(sorted(notices, key=gravity, reverse=True))


def merge_group_notices(by_group: Mapping[str, Iterable[Notice]]) -> tuple[Notice, ...]:
    """One notice of each kind, naming the groups that it concerns."""
    return tuple(_merge(cases, by_group, "Group", "In group") for cases in _cases_by_kind(by_group))


def merge_contrast_notices(
    by_contrast: Mapping[str, Iterable[Notice]], *, are_tables: bool = True
) -> tuple[Notice, ...]:
    """One notice of each kind, whose title names the contrasts that it concerns.

    If the contrasts `are_tables`, each read on its own, a fix is only for those that it suits.
    """
    short = short_names(by_contrast, _NAME_IN_A_TITLE)
    merged = []
    for cases in _cases_by_kind(by_contrast):
        notice = _merge(cases, by_contrast, "Contrast", "For contrast")
        title = notice.title if len(cases) == 1 else notice.template.title
        notice = replace(
            notice, line=f"{quote_names([short[name] for name in cases], most=3)}: {title}"
        )
        if are_tables:
            fixes = tuple(_for_its_tables(fix, cases) for fix in notice.fixes)
            notice = replace(notice, fixes=fixes)
        merged.append(notice)
    return tuple(merged)


def _cases_by_kind(by_group: Mapping[str, Iterable[Notice]]) -> list[dict[str, Notice]]:
    """For each kind of notice, its cases by the name of their group."""
    by_kind: dict[str, dict[str, Notice]] = defaultdict(dict)
    for group, notices in by_group.items():
        for notice in notices:
            by_kind[notice.name][group] = notice
    return list(by_kind.values())


def _merge(
    cases: Mapping[str, Notice], all_names: Iterable[str], noun: str, methods_opening: str
) -> Notice:
    """The first case stands for all."""
    short = short_names(all_names, 60)
    first_group, *other_groups = (short[name] for name in cases)
    first = next(iter(cases.values()))
    message = f"{noun} {quote(first_group)}: {first.message}"
    if len({notice.message for notice in cases.values()}) == 1 and noun == "Contrast":
        message = first.message  # which holds for them all, and the title names them
    scope = f"{methods_opening} {quote(first_group)}"
    if other_groups:
        if message != first.message:
            message += f" Likewise {quote_names(other_groups, most=3)}."
        scope += f" and {len(other_groups):,} more"
    methods = f"{scope}, {lower_first(first.methods)}" if first.methods else ""
    return replace(first, message=message, methods=methods)


def _for_its_tables(fix: Fix, cases: Mapping[str, Notice]) -> Fix:
    tables = tuple(name for name, notice in cases.items() if fix in notice.fixes)
    return replace(fix, tables=tables)
