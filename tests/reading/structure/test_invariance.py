"""However a survey's table is copied, padded or cut up, every estimate stays the same or the survey stops."""

import numpy as np
import pandas as pd
import pytest

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from awarenet.errors import InputError
from support import write_csv, write_xlsx

SEEDS = range(6)
YES_NO, AGREEMENT = ["Yes", "No"], ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def invented(rng):
    """A table of people, which may have ids of either kind, and few questions or many."""
    count = int(rng.integers(40, 120))
    columns = {"sex": rng.choice(["female", "male"], count), "age": rng.integers(15, 70, count)}
    columns |= {"net_use": rng.choice(YES_NO, count), "had_net": rng.choice(YES_NO, count)}
    columns |= {f"q{i}": rng.choice(AGREEMENT, count) for i in range(1, rng.choice([3, 6, 17]))}
    ids = [{}, {"id": np.arange(count) + 1}, {"id": rng.choice(10**6, count, replace=False)}][rng.integers(3)]
    return pd.DataFrame(ids | columns)


def some_rows(table, rng):
    """All of them, all in another order, or most of them."""
    return [table, table.sample(frac=1, random_state=rng), table.sample(frac=0.8, random_state=rng).sort_index()][
        rng.integers(3)
    ]


def with_a_copy(table, rng):
    copy = some_rows(table, rng)
    if rng.random() < 0.5:
        copy = copy.assign(total=rng.integers(0, 30, len(copy)))
    return [table, copy]


def with_a_working_sheet(table, rng):
    questions = rng.choice(table.columns[-4:], rng.integers(1, 3), replace=False)
    others = rng.choice(table.columns[:-4], rng.integers(0, 2), replace=False)
    return [table, some_rows(table, rng)[[*others, *questions]]]


def with_a_pivot_table(table, rng):
    return [table, pd.crosstab(table[rng.choice(["sex", "age", "net_use", "q1"])], table["had_net"]).reset_index()]


def with_an_unrelated_column(table, rng):
    table = table.copy()
    cells = [rng.permutation(len(table)), rng.choice(["red", "blue"], len(table))][rng.integers(2)]
    table.insert(rng.integers(len(table.columns)), "extra", cells)
    return [table]


def split_by_rows(table, rng):
    cut = rng.integers(10, len(table) - 10)
    return [table[:cut], table[cut:]]


def split_by_columns(table, rng):
    shared = [name for name in table.columns[:3] if name == "id" or (name in ("sex", "age") and rng.random() < 0.3)]
    rest = [name for name in rng.permutation(table.columns) if name not in shared]
    cut = rng.integers(1, len(rest))
    second = table[[*shared, *rest[cut:]]]
    return [table[[*shared, *rest[:cut]]], second.sample(frac=1, random_state=rng) if "id" in table else second]


def written(folder, tables, as_workbook):
    folder.mkdir()
    if as_workbook:
        write_xlsx(folder / "a.xlsx", **{f"Sheet{i}": table for i, table in enumerate(tables, 1)})
    else:
        for i, table in enumerate(tables):
            write_csv(folder / f"{i}.csv", table)
    return folder


def figures(folder, is_drafted):
    if is_drafted:
        write_draft(folder)
    found = Check(folder).as_data()
    return {name: each["estimate"] for name, each in found["indicators"].items()} | {"rows": found["respondents"]}


@pytest.mark.parametrize("is_drafted", [False, True], ids=["bare", "drafted"])
@pytest.mark.parametrize(
    "change",
    [with_a_copy, with_a_working_sheet, with_a_pivot_table, with_an_unrelated_column, split_by_rows, split_by_columns],
)
def test_every_estimate_stays_or_the_survey_stops(tmp_path, change, is_drafted):
    stops = 0
    for seed in SEEDS:
        rng = np.random.default_rng([seed, len(change.__name__), is_drafted])
        table = invented(rng)
        tables = change(table, rng)[:: rng.choice([1, -1])]
        expected = figures(written(tmp_path / f"plain{seed}", [table], as_workbook=False), is_drafted)
        assert (expected["rows"], expected["b"]) == pytest.approx((len(table), (table["net_use"] == "Yes").mean()))
        try:
            found = figures(written(tmp_path / f"changed{seed}", tables, as_workbook=rng.random() < 0.5), is_drafted)
        except InputError as error:
            assert "holds" in str(error), seed
            stops += 1
        else:
            assert {name: found.get(name) for name in expected} == pytest.approx(expected), seed
    may_stop = change not in (with_an_unrelated_column, split_by_rows)
    assert stops < len(SEEDS) if may_stop else stops == 0
