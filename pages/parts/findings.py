"""One banner for the gravest finding, with its remedies, and the others folded under it."""

import streamlit as st

from lexgp_core.base.language import plural
from lexgp_core.report.explain.findings import Finding
from pages.parts import show
from pages.parts.session import workspace
from pages.parts.widgets import action


def banner(found: list[Finding]) -> None:
    if not found:
        return
    with st.container(key="banner", gap="xxsmall"):
        _finding(found[0], "finding")
        label = plural(
            "{count} more thing to check", "{count} more things to check", len(found) - 1
        )
        if found[1:] and (opened := show.on_demand(label, "finding:others", compact=True)):
            with opened:
                for place, finding in enumerate(found[1:]):
                    _finding(finding, f"finding:{place}")


def _finding(finding: Finding, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text(finding.sentence, width="stretch")
        for place, remedy in enumerate(finding.remedies()):
            st.button(
                show.literal(remedy.label),
                f"{key}:remedy:{place}",
                help=show.literal(remedy.detail) or None,
                on_click=action(workspace().apply, remedy.scenario),
            )
