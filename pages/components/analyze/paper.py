"""What a paper needs: the methods paragraph, its references, the code, and a link."""

from functools import partial

import streamlit as st

from fdrcore.export.reproduce import python_snippet, reproducing_command
from fdrcore.study.study import Study
from fdrcore.words.answer import build_answer
from pages.components.analyze.copying import CopyButton, show_code, show_copy_buttons
from pages.components.analyze.downloads import download_options
from pages.components.files import Download, offer_file
from pages.components.links import share_link
from pages.components.state.visitor import current_visitor
from pages.components.text import literal
from pages.components.widgets import lazy_popover, row


def show_paper_menu(study: Study) -> None:
    menu = lazy_popover("Methods", "paper_menu", icon=":material/article:")
    if menu is None:
        return
    options = download_options(study)
    paragraph = build_answer(study).methods(q_values=options.q_values)
    with menu, st.container(width=720, gap="xsmall"):
        st.markdown(literal(paragraph.text))
        buttons = [
            CopyButton("Copy the paragraph", paragraph.text),
            CopyButton("Copy the references", "\n".join(paragraph.references)),
        ]
        show_copy_buttons(buttons, "copy_paper", in_a_row=True)
        st.caption("  \n".join(map(literal, paragraph.references)))

        st.subheader("Reproduce the download", anchor=False)
        command = reproducing_command(study, options)
        st.caption(
            f"Run either in the folder that holds the input. The command is for {command.shells}."
        )
        show_code(python_snippet(study, options), "Python", "python")
        show_code(command.line, "command", "bash")
        _offer_input_files()

        st.subheader("Link to these settings", anchor=False)
        st.caption("It opens the same example, settings and chart. It never carries your data.")
        show_code(share_link(), "link")


def _offer_input_files() -> None:
    """The code needs them, and a visitor has only those that they uploaded under these names."""
    loaded = current_visitor().on_screen
    if loaded.origin == "upload" and not loaded.has_numbered_files:
        return
    with row():
        for file in loaded.files:
            label = literal(file.name) if len(loaded.files) > 1 else "Input file"
            offer_file(Download(label, file.name, partial(bytes, file.data)))
