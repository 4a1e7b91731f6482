"""What the command line writes, and where."""

import io
import os
import re
import sys
import textwrap
from collections.abc import Callable, Mapping
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from lexgp_core.base.errors import DataError
from lexgp_core.base.files import write_file
from lexgp_core.report.exhibits import Exhibit

BINARY = ("xlsx", "pdf")
ENDINGS = (*BINARY, "json", "csv", "toml", "xls", "ods", "tsv", "docx", "html")


def say(*lines: str) -> None:
    for line in lines:
        print(_printable(line), file=sys.stderr)


def emit(formats: Mapping[str, Callable[[], bytes]], chosen: str | None, path: Path | None) -> None:
    """Make the result in one of its formats, the first by default, and write it."""
    chosen = chosen or format_of(path, list(formats))
    if path:
        write_file(path, formats[chosen]())
    elif chosen in BINARY and sys.stdout.isatty():
        raise DataError(f"A terminal cannot show {chosen}. Name a file with -o.")
    else:
        _print(formats[chosen]())


def _print(content: bytes) -> None:
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise  # its reader has had enough, and Typer ends quietly
    except OSError as error:
        # Or Python would try the rest again as it exits, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise DataError(
            f"Cannot write the result: {error.strerror}. Free some room, or use -o."
        ) from None


def format_of(path: Path | None, formats: list[str]) -> str:
    ending = path.suffix.lower().lstrip(".") if path else ""
    if ending in ENDINGS and ending not in formats:
        known = ", ".join(f".{format}" for format in formats if format in ENDINGS)
        raise DataError(f'Cannot write "{path}": this command makes no .{ending}. Use {known}.')
    return ending if ending in formats else formats[0]


def readable(*blocks: str | Exhibit) -> bytes:
    """Paragraphs and tables. A table takes the width that it needs, so no figure is cut."""
    console = Console(file=(text := io.StringIO()), width=10_000, color_system=None)
    for block in filter(None, blocks):
        if isinstance(block, str):
            console.print(Text(textwrap.fill(_printable(block), 100)))
            continue
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for column in block.columns:
            heading = textwrap.fill(_printable(column.heading), 12, break_long_words=False)
            table.add_column(Text(heading), justify=column.style.align)
        for row in block.written():
            table.add_row(*(Text(_printable(cell)) for cell in row))
        console.print(table)
    return "".join(f"{line.rstrip()}\n" for line in text.getvalue().splitlines()).encode()


def _printable(text: str) -> str:
    """A name must not be able to send the terminal a command."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
