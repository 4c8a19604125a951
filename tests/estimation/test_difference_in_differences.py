"""The difference in differences, against R's survey package and a closed form."""

import numpy as np
import pandas as pd
import pytest

from awarenet import InputError
from awarenet.check import Check
from awarenet.estimation.difference_in_differences import arms_of, differences_in_differences
from support import folder_of
from two_rounds import FROM_R, ROWS, folder_of_round


def rounds_in(path, rows=ROWS):
    return {name: Check(folder_of_round(path / name, name, rows=rows)).statistics for name in ("before", "after")}


def difference(rounds, by, control, indicator="b"):
    (row,) = differences_in_differences(*rounds.values(), arms_of(rounds, by, control, "here"), [indicator])
    return row


@pytest.fixture(scope="module")
def rounds(tmp_path_factory):
    return rounds_in(tmp_path_factory.mktemp("rounds"))


@pytest.mark.parametrize(
    ("by", "control", "indicator"), [("arm", "None", "b"), ("arm", "none", "knowledge"), ("sex", "male", "b")]
)
def test_it_is_the_interaction_that_svyglm_gives(rounds, by, control, indicator):
    """Each cluster lies in one arm, but holds both sexes."""
    row = difference(rounds, by, [control], indicator)
    assert [row.estimate, row.se, row.lower, row.upper] == pytest.approx(FROM_R[f"{by}_{indicator}"], rel=1e-8)


def test_a_control_group_in_one_cluster_gives_no_interval(tmp_path):
    rows = pd.concat(
        [ROWS[ROWS["arm"] == "campaign"], ROWS[ROWS["arm"] == "none"].assign(cluster="99", stratum="east")]
    )
    row = difference(rounds_in(tmp_path, rows), "arm", ["none"])
    assert (row.estimate, row.lower, row.clusters) == (pytest.approx(FROM_R["arm_b"][0]), None, 1)
    assert "one cluster" in row.note


def test_a_small_group_is_withheld(tmp_path):
    row = difference(rounds_in(tmp_path, ROWS.drop(ROWS.index[ROWS["arm"] == "none"][20:-20])), "arm", ["none"])
    assert (row.estimate, row.control_before, row.n) == (None, None, 20)


@pytest.mark.parametrize(
    ("by", "control", "expected"),
    [
        ("arms", ["none"], "Did you mean 'arm'"),
        ("arm", ["nome"], "Did you mean 'none'"),
        ("arm", ["none", "campain"], "Did you mean 'campaign'"),
        ("arm", ["none", "campaign"], "everyone in 'before' is in the control group"),
    ],
)
def test_a_mistaken_control_group_is_an_error(rounds, by, control, expected):
    with pytest.raises(InputError, match=expected):
        arms_of(rounds, by, control, "here")


def test_without_a_design_the_error_is_that_of_four_independent_shares(tmp_path):
    users = {"before": {"Hill": 30, "Lake": 40}, "after": {"Hill": 35, "Lake": 70}}
    rounds = {}
    for name, by_site in users.items():
        rows = [[site, "yes" if i < count else "no"] for site, count in by_site.items() for i in range(100)]
        rounds[name] = Check(folder_of(tmp_path / name, [["site", "net_use"], *rows])).statistics
    row, shares = difference(rounds, "site", ["Hill"]), np.array([0.3, 0.4, 0.35, 0.7])
    assert (row.estimate, row.se) == pytest.approx((0.25, np.sqrt((shares * (1 - shares)).sum() / 100 * 200 / 199)))
