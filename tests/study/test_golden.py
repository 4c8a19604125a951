"""Whole runs give the results that were recorded. A file may gain columns and keys, and nothing else may change."""

import json

import numpy as np
import pandas as pd
import pytest

from golden_files import GOLDEN, brief_of, sampled_rows

pytestmark = pytest.mark.xdist_group("golden")
# Processors round differently, and the solvers' step sizes follow that. The estimators use no solver.
ESTIMATOR_TOLERANCE = {"rtol": 1e-9, "atol": 1e-12}
SOLVER_TOLERANCE = {"rtol": 1e-5, "atol": 1e-8}
SOLVED = ("hong", "evidence", "options.csv", "options.json", "what_if.csv")


def recorded(pattern):
    return sorted(file.relative_to(GOLDEN).as_posix() for file in GOLDEN.rglob(pattern))


def tolerance_for(name):
    return SOLVER_TOLERANCE if set(name.split("/")) & set(SOLVED) else ESTIMATOR_TOLERANCE


@pytest.mark.parametrize("name", recorded("*.csv"))
def test_table(studies, name):
    expected = pd.read_csv(GOLDEN / name, dtype=str, keep_default_na=False, index_col="line")
    found = sampled_rows(studies / name)
    assert list(found.index.astype(str)) == list(expected.index.astype(str))
    assert [column for column in found if column in expected] == list(expected)
    for column in expected:
        try:
            numbers = [table[column].replace("", "nan").to_numpy(float) for table in (found, expected)]
        except ValueError:
            assert found[column].tolist() == expected[column].tolist(), column
        else:
            np.testing.assert_allclose(*numbers, **tolerance_for(name), err_msg=column)


def leaves(value, path=""):
    if isinstance(value, dict | list) and value:
        children = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, child in children for key, leaf in leaves(child, f"{path}/{name}").items()}
    return {path: value}


@pytest.mark.parametrize("name", recorded("*.json"))
def test_json_file(studies, name):
    expected, found = (leaves(json.loads((root / name).read_text(encoding="utf-8"))) for root in (GOLDEN, studies))
    for path, value in expected.items():
        if isinstance(value, float):
            np.testing.assert_allclose(found[path], value, **tolerance_for(name), err_msg=path)
        else:
            assert found[path] == value, path


@pytest.mark.parametrize("name", recorded("brief.txt"))
def test_brief(studies, name):
    assert brief_of((studies / name).with_name("report.html")) == (GOLDEN / name).read_text(encoding="utf-8")
