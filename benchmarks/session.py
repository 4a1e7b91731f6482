"""A visitor without a browser: Streamlit's own messages over its websocket."""

import secrets
from contextlib import ExitStack
from typing import Self

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from benchmarks.rows import check
from pages.parts.edges import WANTED
from pages.parts.server import COOKIE


class Session(ExitStack):
    def __init__(self, url: str, query: str = "") -> None:
        super().__init__()
        self._url, self._query = url.replace("http", "ws") + "/_stcore/stream", query
        self._sliders: dict[str, str] = {}
        self._edges = BackMsg()

    def __enter__(self) -> Self:
        cookie = {"Cookie": f"{COOKIE}={secrets.token_hex()}"}  # or its work would not be kept
        self._socket = self.enter_context(
            connect(
                self._url, additional_headers=cookie, max_size=None, proxy=None, ping_interval=None
            )
        )
        opening = BackMsg()
        opening.rerun_script.query_string = self._query
        self._run(opening)
        return self

    def slide(self, label: str, value: float) -> str:
        """Returns the page's notes, once it has finished."""
        move = BackMsg()
        slider = move.rerun_script.widget_states.widgets.add(id=self._sliders[label])
        slider.double_array_value.data.append(value)
        return self._run(move)

    def rest(self) -> None:
        """Asks for the goals' edges, as a browser does once the slider has come to rest."""
        check("Edge: " in self._run(self._edges), "the edges come")

    def _run(self, request: BackMsg) -> str:
        self._socket.send(request.SerializeToString())
        notes: list[str] = []
        while True:
            message = ForwardMsg.FromString(self._socket.recv(timeout=300, decode=False))
            if message.HasField("script_finished"):
                return " ".join(notes)
            element = message.delta.new_element
            check(element.alert.format != element.alert.ERROR, f"no error: {element.alert.body}")
            if element.HasField("slider"):
                self._sliders[element.slider.label] = element.slider.id
            if WANTED in element.button.id:
                self._edges = BackMsg()
                self._edges.rerun_script.fragment_id = message.delta.fragment_id
                buttons = self._edges.rerun_script.widget_states.widgets
                buttons.add(id=element.button.id, trigger_value=True)
            notes.append(element.html.body)
