"""Upload, paste or example. Whichever was used last is the current data."""

from collections.abc import Iterator
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from fdrcore.errors import InputError, MeasurementsError
from fdrcore.examples import EXAMPLES
from fdrcore.phrasing import pluralize
from fdrcore.reading.files.archive import is_saved_analysis
from fdrcore.reading.files.limits import host_limit_mb
from fdrcore.study.study import Study
from pages.components.analyze.reading import show_reading_controls
from pages.components.analyze.too_large import watch_for_too_large
from pages.components.bindings import Binding, take_change, watch_control
from pages.components.housekeeping import release_uploads
from pages.components.notices import show_refusal
from pages.components.saving.promises import show_where_data_go
from pages.components.saving.saved_file import open_saved_file
from pages.components.state.loaded import Files, LoadedTables
from pages.components.state.visitor import Visitor, active_table, current_visitor
from pages.components.text import literal
from pages.components.widgets import close_popover, errors_shown, lazy_popover, row, select_or_leave

_CHANGE_MENU = "change_data"
_MENU_WIDTH = 860


def show_data_line(study: Study | None) -> None:
    """One line on the data, with the inputs and the guesses folded away."""
    loaded = current_visitor().loaded
    file = loaded.shown.file
    with row("loaded"):
        st.title("FDR Explorer", anchor=False, width="content")
        st.caption(literal(" · ".join(_facts(loaded, study))))
        if study is None:
            return
        menu = lazy_popover("How it was read", "how_read", button="tertiary")
        show_change_menu()
    if menu is None:
        return
    with menu, st.container(width=_MENU_WIDTH):
        if loaded.example:
            st.caption(loaded.example.credit)
        if file:
            show_reading_controls(file, study.hypothesis.source)
        else:
            st.markdown(literal(study.hypothesis.source.description))


def show_change_menu(label: str = "Change data") -> None:
    menu = lazy_popover(label, _CHANGE_MENU, button="tertiary")
    if menu is not None:
        with menu, st.container(width=_MENU_WIDTH):
            show_picker()


def show_refused(error: InputError) -> None:
    """With the controls that might help. For a table of counts none will, so they are folded."""
    show_refusal(error)
    show_picker()
    file = active_table().file
    if file:
        is_hopeless = isinstance(error, MeasurementsError)
        with st.expander("How it was read") if is_hopeless else st.container():
            show_reading_controls(file, None)


def show_picker(*, adds: bool = False) -> None:
    """With `adds`, or with several tables, an upload joins those that are loaded by default."""
    visitor = current_visitor()
    upload, paste, example = st.columns([5, 4, 4])
    with upload.container(gap="xsmall"):
        _show_uploader(visitor, adds_by_default=adds or visitor.loaded.has_several)
    with paste.container(gap="xsmall"):
        _show_paste_field(visitor)
    with example:
        _show_examples(visitor)
    show_where_data_go()
    watch_for_too_large()
    if visitor.loaded.has_several:
        _show_name_fields(visitor.loaded)


def _facts(loaded: LoadedTables, study: Study | None) -> Iterator[str]:
    file = loaded.shown.file
    yield file.name if file else pluralize(len(loaded.tables), "table")
    if study and file:
        table = study.hypothesis.source
        yield f"{table.contents} from {table.source}"
        if table.effect_column:
            yield f"effects from {table.effect_source}"


def _show_uploader(visitor: Visitor, *, adds_by_default: bool) -> None:
    key = _uploader_key(visitor)
    adds_key = f"adds_{adds_by_default}_{key}"

    def use_upload(uploads: list[UploadedFile]) -> None:
        # A quick second action can call this again, for files that were taken and released.
        if not uploads or key != _uploader_key(visitor):
            return
        files = [(upload.getvalue(), upload.name) for upload in uploads]
        release_uploads(uploads)
        with errors_shown():
            if any(is_saved_analysis(*file) for file in files):
                _open_alone(visitor, files)
            elif st.session_state.get(adds_key) and visitor.loaded.tables:
                visitor.loaded.add(files)
            else:
                visitor.load(files, "upload")
        _fold_away(visitor)

    st.file_uploader(
        "Upload a table, several, or a saved analysis",
        accept_multiple_files=True,
        key=key,
        on_change=partial(take_change, key, use_upload),
        max_upload_size=host_limit_mb(),
        help="Text, a workbook or Parquet, packed or not, with raw p-values: one for each "
        "contrast. Or an .fdr file from Save analysis.",
    )
    watch_control(key, use_upload)
    if visitor.loaded.tables:
        st.checkbox("Add to what is loaded", adds_by_default, key=adds_key)


def _open_alone(visitor: Visitor, files: Files) -> None:
    if len(files) > 1:
        raise InputError("A saved analysis holds its own tables. Drop it without other files.")
    ((content, _),) = files
    open_saved_file(visitor, content)


def _uploader_key(visitor: Visitor) -> str:
    return f"upload_{visitor.n_uploads}"


def _show_paste_field(visitor: Visitor) -> None:
    def use_paste() -> None:
        if visitor.pasted.strip():
            with errors_shown():
                visitor.load([(visitor.pasted.encode(errors="replace"), "pasted.txt")], "paste")
            _fold_away(visitor)

    def store_and_use(text: str) -> None:
        visitor.pasted = text
        use_paste()

    st.text_area(
        "Or paste p-values",
        height=68,
        placeholder="0.005, 0.049, 0.7",
        help="A list of values, or cells copied from a spreadsheet.",
        **Binding("pasted", visitor.pasted, store_and_use).widget(),
    )
    st.button("Analyze pasted values", on_click=use_paste)


def _show_examples(visitor: Visitor) -> None:
    def use_example(key: str | None) -> None:
        if key is None:
            visitor.unload()
        else:
            visitor.load_example(key)
            _fold_away(visitor)

    loaded = visitor.loaded
    select_or_leave(
        "Or try an example",
        {key: example.title for key, example in EXAMPLES.items()},
        Binding("example", loaded.origin if loaded.example else None, use_example),
        if_empty="Choose an example",
        help="Four published studies, and the two examples of Murray and Blume's paper.",
    )
    if loaded.example:
        st.caption(loaded.example.credit)


def _show_name_fields(loaded: LoadedTables) -> None:
    with st.container(gap="xxsmall"):
        st.markdown("**Name each contrast**")
        for index, table in enumerate(loaded.tables):
            name = Binding(f"name_{index}", table.name, partial(loaded.rename, table))
            origin = [table.file.name if table.file else None, table.file_options.sheet]
            with row(wrap=False):
                st.text_input(
                    f"Name of contrast {index + 1}",
                    max_chars=200,
                    label_visibility="collapsed",
                    width=260,
                    **name.widget(),
                )
                st.button("Remove", key=f"remove_{index}", on_click=loaded.remove, args=(table,))
                st.caption(literal(", ".join(filter(None, origin))))


def _fold_away(visitor: Visitor) -> None:
    """Close the inputs, and empty the uploader so that it holds no second copy of a file."""
    close_popover(_CHANGE_MENU)
    visitor.n_uploads += 1
