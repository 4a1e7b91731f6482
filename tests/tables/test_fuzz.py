"""Whatever the input, there is a result or a message. LEXGP_FUZZ sets the number of examples."""

import os
from contextlib import suppress

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lexgp_core import LexGPError, Scenario
from lexgp_core.planning.study import Study
from lexgp_core.report.export.json_text import to_json
from lexgp_core.report.inspection import table_document
from lexgp_core.scenario import Data, Reading, Unit, UnitVariable, Variable
from lexgp_core.tables.reading import read_content
from lexgp_core.tables.roles import first_scenario
from lexgp_core.tables.table import from_frame
from tests.made_up import small
from tests.tables.reading.test_shapes import INVENTED

fuzzed = settings(
    max_examples=int(os.environ.get("LEXGP_FUZZ", 100)),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

WORDS = (
    "|A|B|C|Total|World|School|Year|Section|Value|Staff|Men|id|#|[A]|2022|2023|1|2|3|0|-4|1.234|1,5"
)
WORDS += '|5 p|24*|..|:|___|"|a,b\\c|x,y|of|1e308|٣|²|Weights|Source: us|\ufffe|\n| '
cells = st.sampled_from(WORDS.split("|"))
grids = st.builds(
    lambda rows, separator: "\n".join(map(separator.join, rows)).encode(),
    st.integers(1, 6).flatmap(
        lambda n: st.lists(st.lists(cells, min_size=n - 1, max_size=n), max_size=14)
    ),
    st.sampled_from([",", ";", "\t", " ", "   "]),
)


@st.composite
def edited(draw, originals, pieces):
    content = draw(st.sampled_from(originals))
    for _edit in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(pieces) + content[start + draw(st.integers(0, 12)) :]
    return content


FILES = [path.read_bytes() for path in sorted(INVENTED.iterdir()) if path.suffix != ".json"]
readings = st.sampled_from(
    [{}] * 4
    + [{"header_row": row} for row in range(4)]
    + [{"year": "2023"}, {"units_in_columns": True}, {"spread_by": "School"}, {"decimal": ","}]
)


@fuzzed
@given(grids | edited(FILES, cells.map(str.encode) | st.binary(max_size=3)), readings)
def test_the_table_reader(content, choices):
    with suppress(LexGPError):
        table = read_content(content, "file", Reading.of(**choices))
        assert table.text.columns.is_unique
        assert table.text.index.is_unique
        assert table.text.index.equals(table.numbers.index)
        assert to_json(table_document(table))
        scenario = first_scenario(table)
        if table.left_out:
            scenario = scenario.edit("data", put_back=list(table.left_out.row_names()))
        Study(table, scenario).cautions()


FRAME, BASE = small({"A": (10, 10), "B": (20, 12), "C": (30, 11)}, units={"A": {"hold": False}})
values = st.sampled_from(
    [
        "0",
        "1",
        "-1",
        "0.5",
        "100",
        "1e308",
        "1e-320",
        "-0.0",
        "nan",
        "true",
        "[]",
        "{}",
        "[1]",
        "2023-01-01",
        '""',
    ]
    + [f'"{word}"' for word in ("x", "y", "A", "#", "even", "closest", "own", "constant", "output")]
)
SECTIONS = {"": Scenario, "data.": Data, "variables.x.": Variable, "variables.y.": Variable}
SECTIONS |= {"units.B.": Unit, "units.B.variables.x.": UnitVariable}
keys = st.sampled_from(
    [place + key for place, section in SECTIONS.items() for key in section.model_fields]
)
written = st.dictionaries(keys, values, max_size=4).map(
    lambda lines: "\n".join(
        f"{key} = {value}"
        for key, value in (
            {"variables.x.role": '"input"', "variables.y.role": '"output"'} | lines
        ).items()
    )
)


@fuzzed
@given(written | edited([BASE.to_toml()], values | st.text(max_size=3)))
def test_the_scenario_loader(text):
    with suppress(LexGPError):
        scenario = Scenario.from_toml(text)
        assert Scenario.from_toml(scenario.to_toml()) == scenario
        assert Study(from_frame(FRAME), scenario).plan().targets.notna().all(axis=None)
