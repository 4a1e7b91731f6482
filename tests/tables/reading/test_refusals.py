import io
import zipfile

import pytest

from lexgp_core import DataError, read_table
from tests.tables.reading.files import read, xlsx


def zipped(name, content):
    with zipfile.ZipFile(
        packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def units(count):
    return "Unit,a\n" + "".join(f"U{r},{r + 50_000}\n" for r in range(count))


REFUSED = {
    "is empty": lambda: b" \n",
    "is a PDF": lambda: b"%PDF-1.7\n",
    "is a picture": lambda: b"\x89PNG\r\n\x1a\n",
    "is a Word document": lambda: zipped("word/document.xml", ""),
    "is a web page": lambda: b"<html><table>",
    "is a binary file": lambda: bytes(range(256)),
    "is damaged": lambda: xlsx({"t": [["a"]]})[:900],
    "larger than 20 MB": lambda: b"a" * (20 * 2**20 + 1),
    "more than 200 MB": lambda: zipped("xl/big.xml", bytes(201 * 2**20)),
    "more than 20,000 units": lambda: units(20_001),
    "No table of figures": lambda: "Dear colleague,\nplease find the table attached.",
    r"appears 2 times \(rows 2 and 6\)": lambda: (
        "School,Measure,Value\nA,x,1\nA,y,2\nB,x,3\nB,y,4\nA,x,5"
    ),
    r"more cells than there are headings.*B \(3\)": lambda: "U,a,b\nA,1,2\nB,3,5,4\nC,5,6",
    "Row 3 opens a quotation mark": lambda: 'U,a,b\nA,1,2\n"B,3,4\nC,5,6\nD,7,8',
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused_with_the_cause(message):
    with pytest.raises(DataError, match=message):
        read(REFUSED[message]())


def test_the_largest_table_is_read():
    assert len(read(units(20_000)).units) == 20_000


def test_an_encoding_can_be_chosen():
    content = "Unit,a\nŁódź,1\nB,2".encode("cp1250")
    assert "cp1252" in read(content).notes[0]
    assert read(content, encoding="cp1250").units[0] == "Łódź"
    with pytest.raises(DataError, match="cannot be read as klingon"):
        read(content, encoding="klingon")


def test_a_missing_file(tmp_path):
    with pytest.raises(DataError, match="Cannot open"):
        read_table(tmp_path / "absent.csv")
