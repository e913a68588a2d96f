"""Saved analyses for tests: as bytes, edited, and with what they are expected to give."""

import io
import json
import zipfile

from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from fdrcore.words.chips import list_chips
from tests.helpers.containers import zipped


def as_saved(study):
    return b"".join(file_content(study, "fdr", TableOptions()))


def members_of(saved):
    with zipfile.ZipFile(io.BytesIO(saved)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def document_of(saved):
    return json.loads(members_of(saved)["analysis.json"])


def edited(saved, path, value):
    """With one value of analysis.json set. `path` is such as "workspaces.0.settings.method"."""
    document = holder = document_of(saved)
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        holder = holder[step]
    holder[last] = value
    return zipped(members_of(saved) | {"analysis.json": json.dumps(document)})


def exports(study):
    """All that leaves the product as text."""
    return {
        ending: b"".join(file_content(study, ending, TableOptions(q_values=study.has_raw_p)))
        for ending in ("csv", "tsv")
    } | {
        "answer": build_answer(study).headline,
        "methods": build_answer(study).methods().with_references,
        "notices": [notice.message for notice in study.notices],
        "chips": list_chips(study),
        "python": python_snippet(study, TableOptions()),
        "command": command_line(study, TableOptions()),
    }
