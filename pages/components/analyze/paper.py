"""What a paper needs: the methods paragraph, its references, the code, and a link."""

from functools import partial

import streamlit as st

from fdrcore import Study
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.words.answer import build_answer
from pages.components import loaded
from pages.components.analyze.copying import Copy, show_code, show_copy_buttons
from pages.components.analyze.downloads import table_options
from pages.components.files import offer_file
from pages.components.links import share_link
from pages.components.text import literal
from pages.components.widgets import folded, row


def show_paper_menu(study: Study) -> None:
    menu = folded("Methods", "paper_menu", icon=":material/article:")
    if not menu.open:
        return
    options = table_options(study)
    paragraph, references = build_answer(study).methods(q_values=options.q_values)
    with menu, st.container(width=720, gap="xsmall"):
        st.markdown(literal(paragraph))
        items = [Copy("Copy the paragraph", "", paragraph)]
        items.append(Copy("Copy the references", "", "\n".join(references)))
        show_copy_buttons(items, "copy_paper", in_a_row=True)
        st.caption("  \n".join(map(literal, references)))

        st.subheader("Reproduce the download", anchor=False)
        st.caption("Run either in the folder that holds the input. The command is for bash or zsh.")
        show_code(python_snippet(study, options), "the Python", "python")
        show_code(command_line(study, options), "the command", "bash")
        if (tables := loaded.on_screen()).origin != "upload":
            with row():
                for file in tables.files:
                    label = literal(file.name) if tables.files[1:] else "Input file"
                    offer_file(label, partial(bytes, file.data), file.name)

        st.subheader("Link to these settings", anchor=False)
        st.caption("It opens the same example, settings and chart. It never carries your data.")
        show_code(share_link(), "the link")
