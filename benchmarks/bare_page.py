"""The baseline for a move: ten sliders, two charts and a table, with no LexGP."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

NAMES = ["Public funding", "Academic staff", "Graduates", "Publications", "Projects"]

st.set_page_config(layout="wide")
with st.sidebar:
    goals = [st.slider(f"Goal for {name}, %", -50.0, 50.0, -5.0, 0.5) for name in NAMES]
    weights = [st.slider(f"Weight of {name}", 0.0, 1.0, 0.2, 0.01) for name in NAMES]

noise = np.random.default_rng(0).normal(size=(47, len(NAMES)))
changes = pd.DataFrame(noise * weights + goals, [f"U{r}" for r in range(47)], NAMES)

st.title(f"The goals add up to {sum(goals):.1f}%.")
left, right = st.columns(2)
left.plotly_chart(go.Figure(go.Bar(x=changes.index, y=changes[NAMES[0]])), key="chart-changes")
right.plotly_chart(go.Figure(go.Bar(x=NAMES, y=changes.mean())), key="chart-spread")
st.dataframe(changes)
