"""Input past the stated limits gets one true message, under caps on memory and processor time."""

import json
import subprocess
import sys

import pytest

UNDER_A_CAP = r"""
import json, resource
from lexgp_core import DataError, Scenario, allocate
from lexgp_core.scenario import Reading
from lexgp_core.tables.reading import read_content
from lexgp_core.tables.sample import presets, sample_table
import psutil

def scenario(text):
    allocate(sample_table(), Scenario.from_toml(text))

def table(text):
    read_content(text.encode(), "file", Reading())

base = next(iter(presets().values())).to_toml()
cases = {
    "dotted key": (scenario, "a." * 30_000 + "a = 1"),
    "quoted dotted key": (scenario, '"a" . ' * 30_000 + "a = 1"),
    "brackets": (scenario, "\n\nname = " + "[" * 5000),
    "braces": (scenario, "name = " + "{a=" * 5000),
    "integer": (scenario, "format = " + "9" * 5000),
    "size": (scenario, "# " + "x" * 5_000_000),
    "keys": (scenario, "".join(f"k{n} = 1\n" for n in range(200_000))),
    "units": (scenario, base + "".join(f"[units.u{n}]\nhold = true\n" for n in range(30_000))),
    "variables": (scenario, "".join(f'variables.v{n}.role = "input"\n' for n in range(20_000))),
    "open quotes": (scenario, "a = " + '\\"' * 500_000),
    "columns": (table, "\n".join(",".join(["U", *["1"] * 16_000]) for _row in range(20))),
    "spaced columns": (table, "\n".join(" ".join(["U", *["1"] * 16_000]) for _row in range(20))),
    "cell": (table, "U,a\nA,1\n" + "x" * 140_000 + ",2\nC,3"),
    "quoted cell": (table, 'U,a\nA,1\n"' + "x," * 20_000 + '",2\nC,3'),
    "commas": (table, "U,a\nA,1\n" + "," * 15_000_000),
}
cap = psutil.Process().memory_info().vms + 2**30 - psutil.Process().memory_info().rss
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
messages = {}
for name, (read, text) in cases.items():
    try:
        read(text)
    except DataError as error:
        messages[name] = str(error)
print(json.dumps(messages))
"""
EXPECTED = {
    "dotted key": "Line 1 of the scenario has a key of more than 20 parts",
    "quoted dotted key": "Line 1 of the scenario has a key of more than 20 parts",
    "brackets": "Line 3 of the scenario has brackets more than 20 deep",
    "braces": "brackets more than 20 deep",
    "integer": "a number of more than 100 digits",
    "size": "larger than 4 MB",
    "keys": "200,000 things need attention",
    "units": 'settings for "u0", which is not in the table',
    "variables": "20000 variables, and the limit is 30",
    "open quotes": "not valid TOML",
    "columns": "16,001 columns, and the limit is 2,000",
    "spaced columns": "16,001 columns, and the limit is 2,000",
    "cell": "Row 3 has a cell of more than 32,767 characters",
    "quoted cell": "Row 3 has a cell of more than 32,767 characters",
    "commas": "15,000,001 columns",
}


@pytest.fixture(scope="module")
def messages():
    done = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("case", EXPECTED)
def test_past_a_limit(messages, case):
    assert EXPECTED[case] in messages[case]
    assert len(messages[case]) < 50_000
