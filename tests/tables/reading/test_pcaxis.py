import pytest

from lexgp_core import DataError
from lexgp_core.tables.reading.formats import refuse_other_formats
from lexgp_core.tables.reading.pcaxis import is_pcaxis, read_pcaxis

HEAD = """CHARSET="ANSI";
NOTE="Beware; DATA=1 (not really)";
CONTENTS="Pupils";
STUB="Town (seat)";
HEADING="Year";
VALUES("Town (seat)")="Cádiz","Lugo; "
"north, east";
CODES("Town (seat)")="11","27";
VALUES("Year")="2019","2020";
"""
ROWS = [
    ["Town (seat)", "Year", "Pupils"],
    ["Cádiz", "2019", 1.234],
    ["Cádiz", "2020", ".."],
    ["Lugo; north, east", "2019", -3.0],
    ["Lugo; north, east", "2020", 4.0],
]
DATA = 'DATA=\n1.234 ".."\n-3 4;'


def grid(text, written="utf-8", chosen=None):
    content = text.encode(written)
    refuse_other_formats(content, "f.px")
    assert is_pcaxis(content)
    return read_pcaxis(content, "f.px", chosen)


@pytest.mark.parametrize("data", [DATA, 'DATA=1.234,"..";\r\n-3\t4', "DATA = 1.234 .. -3 4 ;\n"])
@pytest.mark.parametrize("written", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_row_for_each_cell(data, written):
    assert grid(HEAD + data, written).rows == ROWS


def test_other_languages_are_passed_over():
    other = 'STUB[sv]="Ort";VALUES[sv]("Year")="a","b";CONTENTS[sv]="Elever";'
    assert grid(HEAD + other + DATA).rows == ROWS


def test_the_codepage_counts_unless_the_text_is_utf8_or_another_is_chosen():
    text = 'CODEPAGE="windows-1250";\n' + HEAD.replace("Cádiz", "Łódź") + DATA
    assert grid(text, "cp1250").rows[1][0] == grid(text).rows[1][0] == "Łódź"
    assert grid(text, "cp852", "cp852").rows[1][0] == "Łódź"


@pytest.mark.parametrize(("kind", "key"), [("CODES", "27"), ("VALUES", "Lugo; north, east")])
def test_a_sparse_file_gives_the_rows_that_it_lists(kind, key):
    sparse = grid(f'{HEAD}KEYS("Town (seat)")={kind};DATA=\n"{key}",-3 4;')
    assert sparse.rows == [ROWS[0], *ROWS[3:]]
    assert "only some" in sparse.notes[0]()


def test_namesakes_keep_their_codes():
    rows = grid(HEAD.replace('"Lugo; "\n"north, east"', '"Cádiz"') + DATA).rows
    assert [row[0] for row in rows[1::2]] == ["Cádiz (11)", "Cádiz (27)"]


def test_a_csv_that_mentions_keywords_is_not_pcaxis():
    assert not is_pcaxis(b"Unit;Note\nA;STUB=1\nB;DECIMALS=2\n")


VAST = 'DECIMALS=0;STUB="a","b","c";' + "".join(
    f'VALUES("{d}")=' + '"x",' * 2000 + '"y";' for d in "abc"
)
REFUSED = {
    "describes 4 figures but holds 3": HEAD + "DATA=1 2 3",
    "describes 4 figures but holds 5": HEAD + "DATA=1 2 3 4 5;",
    "incomplete at DATA": HEAD,
    "incomplete at SOURCE": HEAD + 'SOURCE="open;DATA=1 2 3 4;',
    r'at VALUES\("Year"\)': HEAD.replace('VALUES("Year")', "NOTE") + DATA,
    "at DATA: 99": HEAD + 'KEYS("Town (seat)")=CODES;DATA="99",1 2;',
    "the limit is 250,000 figures": VAST + "DATA=1;",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused_with_the_place(message):
    with pytest.raises(DataError, match=message):
        grid(REFUSED[message])


def test_the_labour_force_survey(reference):
    rows = read_pcaxis((reference / "files/ine_epa_pcaxis.px").read_bytes(), "epa", None).rows
    assert len(rows) == 1 + 3 * 5 * 6 * 26
    assert rows[1] == ["Ambos sexos", "Total", "Total", "2005TI", 36187.6]
    assert rows[27] == ["Ambos sexos", "Total", "Activos", "2005TI", 20591.7]
    assert rows[-1] == ["Mujeres", "De 55 y mas anos", "Inactivos", "2011TII", 5897.8]
