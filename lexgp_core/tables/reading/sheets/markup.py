"""The XML inside a zipped workbook, streamed within fixed bounds."""

from collections.abc import Callable
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from lexgp_core.tables.reading.grid import MAX_TEXT
from lexgp_core.tables.reading.sheets.sheet import Allowance

Attributes = dict[str, str]


_CHUNK = 2**17
# Far beyond any spreadsheet program. Past them, expat's own memory or time would grow unchecked.
_MAX_DEPTH, _MAX_NAMES, _MAX_TAG_BYTES = 1000, 5000, 2**21
_MAX_TAGS, _MAX_BYTES = 16_000_000, 250 * 2**20


class _LocalNames(dict[str, str]):
    def __missing__(self, name: str) -> str:
        self[name] = local = name.rpartition(":")[2]
        return local


def _refuse_doctype(*_declaration: object) -> None:
    raise ValueError("entities could expand without end")


class Package:
    def __init__(self, archive: ZipFile, allowance: Allowance) -> None:
        self._archive, self._allowance = archive, allowance
        # Some programs write backslashes, or another case than their own links use.
        self._parts = {m.filename.replace("\\", "/").lower(): m for m in archive.infolist()}
        self._tags = self._bytes = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def scan(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Tags come without their prefix. A part that no program would write is a ValueError."""
        member = self._parts[part.lower()]
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ValueError("zipfile unpacks other methods all at once")
        local, depth, fed = _LocalNames(), 0, 0

        def opened(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            start(local[tag], attributes)

        def closed(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(local[tag])

        names: dict[str, str] = {}
        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = opened, closed
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        with self._archive.open(member) as stream:
            while chunk := stream.read(_CHUNK):
                self._tags += chunk.count(b"<")
                self._bytes += len(chunk)
                if self._tags > _MAX_TAGS or self._bytes > _MAX_BYTES:
                    raise self._allowance.exceeded()
                parser.Parse(chunk if fed else chunk.lstrip())
                fed += len(chunk)
                waiting = fed - parser.CurrentByteIndex
                if depth > _MAX_DEPTH or len(names) > _MAX_NAMES or waiting > _MAX_TAG_BYTES:
                    raise ValueError("not a spreadsheet's XML")
        parser.Parse(b"", True)


class Text:
    """Gathers the pieces of one cell's text, and cuts it where Excel would."""

    def __init__(self) -> None:
        self.wanted = False
        self._text = ""

    def add(self, piece: str) -> None:
        if self.wanted and len(self._text) < MAX_TEXT:
            self._text += piece

    def take(self) -> str:
        text, self._text = self._text, ""
        return text[:MAX_TEXT]
