"""Upload, paste or example. Whichever was used last is the current data."""

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.errors import MeasurementsError
from fdrcore.examples import EXAMPLES
from fdrcore.phrasing import pluralize
from fdrcore.reading.files import limits
from pages.components import loaded, state
from pages.components.analyze import too_large
from pages.components.analyze.reading import show_reading_controls
from pages.components.housekeeping import release_uploads
from pages.components.notices import show_refusal
from pages.components.text import literal
from pages.components.widgets import errors_shown, folded, kept, row

# True on a laptop and on a lab's server alike, as the page cannot tell which it is on.
_WHERE_DATA_GO = (
    "Your table goes only to the computer that runs this page. It is not saved there, and is "
    "dropped about two minutes after you close the tab."
)


def show_loaded(study: Study | None) -> None:
    """One line on the data, with the inputs and the guesses folded away."""
    file, tables = state.subject().file, loaded.current()
    facts = [file.name if file else pluralize(len(tables.tables), "table")]
    if study and file:
        table = study.table
        facts.append(f"{table.contents} from {table.source}")
        facts += [f"effects from {table.effect_source}"] if table.effect_column else []
    with row(key="loaded"):
        st.title("FDR Explorer", anchor=False, width="content")
        st.caption(literal(" · ".join(facts)))
        if study is None:
            return
        reading = folded("How it was read", "how_read", type="tertiary")
        show_change_menu()
    if reading.open:
        with reading, st.container(width=860):
            if tables.origin in EXAMPLES:
                st.caption(EXAMPLES[tables.origin].credit)
            if file:
                show_reading_controls(file, study.table)
            else:
                st.markdown(literal(study.table.description))


def show_change_menu(label: str = "Change data") -> None:
    change = folded(label, "change_data", type="tertiary")
    if change.open:
        with change, st.container(width=860):
            show_picker()


def show_refused(error: InputError) -> None:
    """With the controls that might help. For a table of counts none will, so they are folded."""
    show_refusal(error)
    show_picker()
    if file := state.subject().file:
        is_hopeless = isinstance(error, MeasurementsError)
        with st.expander("How it was read") if is_hopeless else st.container():
            show_reading_controls(file, None)


def show_picker(*, adds: bool = False) -> None:
    """With `adds`, or with several tables, an upload joins those that are loaded."""
    tables = loaded.current()
    st.session_state["example"] = tables.origin if tables.origin in EXAMPLES else None
    upload, paste, example = st.columns([5, 4, 4])
    with upload.container(gap="xsmall"):
        adding = f"adds_{adds or tables.has_several}_{_upload_key()}"
        st.file_uploader(
            "Upload a table, or one for each contrast",
            accept_multiple_files=True,
            key=_upload_key(),
            on_change=_use_upload,
            args=(adding,),
            max_upload_size=limits.host_limit_mb(),
            help="Text, a workbook or Parquet, packed or not, with raw p-values.",
        )
        if tables.tables:
            st.checkbox("Add to what is loaded", adds or tables.has_several, key=adding)
    with paste.container(gap="xsmall"):
        st.text_area(
            "Or paste p-values",
            height=68,
            placeholder="0.005, 0.049, 0.7",
            on_change=_use_paste,
            help="A list of values, or cells copied from a spreadsheet.",
            **kept("pasted", ""),
        )
        st.button("Analyze pasted values", on_click=_use_paste)
    example.selectbox(
        "Or try an example",
        list(EXAMPLES),
        index=None,
        format_func=lambda key: EXAMPLES[key].title,
        placeholder="Choose an example",
        key="example",
        on_change=_use_example,
        help="Four published studies, and the two examples of Murray and Blume's paper.",
    )
    if tables.origin in EXAMPLES:
        example.caption(EXAMPLES[tables.origin].credit)
    st.caption(_WHERE_DATA_GO)
    too_large.watch()
    if tables.has_several:
        _show_each(tables.tables)


def _show_each(tables: list[state.Subject]) -> None:
    with st.container(gap="xxsmall"):
        st.markdown("**Name each contrast**")
        for at, table in enumerate(tables):
            key = f"name_{at}"
            st.session_state[key] = table.name
            with row(wrap=False):
                st.text_input(
                    f"Name of contrast {at + 1}",
                    key=key,
                    max_chars=200,
                    on_change=lambda table, key: loaded.rename(table, st.session_state[key]),
                    args=(table, key),
                    label_visibility="collapsed",
                    width=260,
                )
                st.button("Remove", key=f"remove_{at}", on_click=loaded.remove, args=(table,))
                origin = (table.file.name if table.file else "", table.chosen("sheet"))
                st.caption(literal(", ".join(filter(None, origin))))


def _upload_key() -> str:
    return f"upload_{st.session_state.get('uploads_set_aside', 0)}"


def _fold_away() -> None:
    """Close the inputs, and empty the uploader so that it holds no second copy of a file."""
    st.session_state["change_data"] = False
    st.session_state["uploads_set_aside"] = st.session_state.get("uploads_set_aside", 0) + 1


def _use_upload(adding: str) -> None:
    if uploads := st.session_state.get(_upload_key()):
        files = [(one.getvalue(), one.name) for one in uploads]
        release_uploads(uploads)
        with errors_shown():
            if state.chosen(adding) and loaded.current().tables:
                loaded.add(files)
            else:
                loaded.load(files, "upload")
        _fold_away()


def _use_paste() -> None:
    text = st.session_state["pasted"]
    if text.strip():
        with errors_shown():
            loaded.load([(text.encode(errors="replace"), "pasted.txt")], "paste")
        _fold_away()


def _use_example() -> None:
    if st.session_state["example"] is None:
        loaded.clear()
    else:
        loaded.load_example(st.session_state["example"])
        _fold_away()
