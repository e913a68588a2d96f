"""Everything needed to repeat an analysis, as a list of settings."""

from dataclasses import asdict

from fdrcore.options import changed_options
from fdrcore.phrasing import clip_text
from fdrcore.study.study import Study
from fdrcore.words.methods import SOFTWARE


def settings_rows(study: Study) -> list[tuple[str, str]]:
    table = study.table
    rows = {
        "software": SOFTWARE,
        "input file": table.text.file_name,
        "input SHA-256": table.text.sha256,
        "read as": clip_text(study.dataset.source.description, 30_000),
        **{name: str(value) for name, value in asdict(study.settings).items()},
        "n_tests": str(study.settings.n_tests or "as listed"),
        "group_by": study.group_by or "none",
        "covariate": study.covariate or "none",
        **({"question": f"changed {study.dataset.joint.how}"} if study.dataset.joint else {}),
        **({"beyond": str(study.beyond.size)} if study.beyond else {}),
        **{
            name: clip_text(str(value), 30_000)
            for name, value in changed_options(study.criteria).items()
        },
    }
    if not study.has_raw_p:
        rows["method"] = "none: the values were already adjusted"
    used = [
        ("result" if part.name is None else f"group {part.name}", str(part.analysis.summary()))
        for part in study.parts
    ]
    return [*rows.items(), *used]
