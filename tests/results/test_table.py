"""A table comes back as it was written, and a damaged one is an error that names its row and column."""

from dataclasses import dataclass, replace
from enum import StrEnum

import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet import InputError
from awarenet.results.checked_csv import SchemaViolationError
from awarenet.results.json_file import JsonFile
from awarenet.results.table import Count, Proportion, Table


class Zone(StrEnum):
    NORTH = "north"
    SOUTH = "south"


@dataclass(frozen=True)
class Village:
    name: str
    zone: Zone
    people: Count
    use: Proportion | None
    sprayed: bool | None


VILLAGES = Table("villages.csv", Village, key="name")
ROWS = [Village("NA", Zone.NORTH, 12, 0.5, True), Village("=1+1", Zone.SOUTH, 0, None, None)]
HEADER = "name,zone,people,use,sprayed\n"


@pytest.mark.parametrize("rows", [ROWS, []])
def test_records_come_back_with_their_types(tmp_path, rows):
    VILLAGES.write(tmp_path, rows)
    assert repr(VILLAGES.read(tmp_path)) == repr(rows)


@given(st.text('a0 ,"\n=-.é', max_size=8), st.integers(0, 10**9), st.integers(0, 1000), st.booleans())
def test_any_valid_row_comes_back(tmp_path_factory, name, people, use, sprayed):
    folder, rows = tmp_path_factory.mktemp("table"), [Village(name, Zone.SOUTH, people, use / 1000, sprayed)]
    VILLAGES.write(folder, rows)
    assert VILLAGES.read(folder) == rows


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("b,east,3,0.5,True", "row 3, column 'zone': 'east' is not valid here. The value must be one of: north, south"),
        ("b,,3,0.5,True", "row 3, column 'zone': an empty cell is not valid here"),
        ("b,north,2.7,0.5,True", "row 3, column 'people': '2.7' is not valid here. The value must be a whole number"),
        ("b,north,inf,0.5,True", "row 3, column 'people': 'inf' is not valid here. The value must be a whole number"),
        ("b,north,-1,0.5,True", "row 3, column 'people': '-1' is not valid here. The value must be at least 0"),
        ("b,north,3,half,True", "row 3, column 'use': 'half' is not valid here. The value must be a number"),
        ("b,north,3,50,True", "row 3, column 'use': '50' is not valid here. The value must be from 0 to 1"),
        ("b,north,3,0.5,maybe", "row 3, column 'sprayed': 'maybe' is not valid here"),
        ("a,north,3,0.5,True", "column 'name': 'a' is not valid here. No value may occur twice"),
        ("b,north", "row 3, column 'people': an empty cell is not valid here"),
        ("b,north,3,0.5,True,extra", "Expected 5 fields in line 3"),
        ("b,north,3,7,True\nc,north,3,half,True", "row 3, column 'use': '7' .* 1 other invalid cell"),
    ],
)
def test_a_damaged_cell_is_named(tmp_path, line, message):
    (tmp_path / "villages.csv").write_text(f"{HEADER}a,north,1,0.1,False\n{line}\n")
    with pytest.raises(InputError, match=message):
        VILLAGES.read(tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,zone\na,north\n", "the column 'people' is missing"),
        ("", "not a valid CSV"),
        (f"{HEADER}a,north,1,0.1,False,extra\n", "row 2: this row has more cells"),
    ],
)
def test_a_damaged_file_is_named(tmp_path, text, message):
    (tmp_path / "villages.csv").write_text(text)
    with pytest.raises(InputError, match=f"villages.csv.*{message}"):
        VILLAGES.read(tmp_path)


def test_an_invalid_table_is_never_written(tmp_path):
    with pytest.raises(SchemaViolationError, match="row 2, column 'use'"):
        VILLAGES.write(tmp_path, [replace(ROWS[0], use=1.5)])
    with pytest.raises(SchemaViolationError, match="no column 'extra'"):
        VILLAGES.write(tmp_path, VILLAGES.frame(ROWS).assign(extra=1))
    assert not list(tmp_path.iterdir())


def test_a_json_record_comes_back_and_a_damaged_one_names_its_key(tmp_path):
    file = JsonFile("village.json", Village)
    file.write(tmp_path, ROWS[0])
    assert file.read(tmp_path) == ROWS[0]
    path = tmp_path / "village.json"
    path.write_text(path.read_text().replace("north", "east"))
    with pytest.raises(InputError, match="key 'zone'"):
        file.read(tmp_path)
