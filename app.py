"""The dashboard. Start it with `lexgp serve`."""

from pathlib import Path

import streamlit as st

from pages.parts.server import MIDDLEWARE, on_an_intranet, on_script_error

# An st.App, since a plain script beside a folder named pages/ lets a deep link skip the shell.
app = st.App(
    Path(__file__).parent / "pages" / "shell.py",
    lifespan=on_an_intranet,
    middleware=MIDDLEWARE,
    on_script_error=on_script_error,
)
