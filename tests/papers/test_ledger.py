import re

import pandas as pd
import pytest

from awarenet.papers.ledger import agrees, findings, ledger
from awarenet.papers.page import CLAIMS
from awarenet.papers.paper import Paper
from awarenet.results.papers import FINDINGS, LEDGER, Verdict

# Each entry holds a claim, its value as separate code computes it, and the verdict.
EXPECTED = {
    "hong": [
        ("omega_a from 129 who stopped", 0.001393, Verdict.NOT_REPRODUCED),
        ("R0 at Table 6 with the printed disease-free state", 0.590990, Verdict.NOT_REPRODUCED),
        ("Sample size", 368.79, Verdict.UNDER_A_READING),
        ("Rank of beta_max by PRCC", 1, Verdict.REPRODUCED),
    ],
    "ojo": [
        ("R0 with delta_h × 1000", 1.40799, Verdict.UNDER_A_READING),
        ("Sensitivity index of p", -0.61054, Verdict.UNDER_A_READING),
        ("R0 at Table 3", 3.764296, Verdict.REPRODUCED),
        ("Endemic states between the critical R0 and 1", 2, Verdict.REPRODUCED),
        ("R0 with 75% nets and spraying at the values of Figures 2 and 3", 0.5339, Verdict.UNDER_A_READING),
        ("R0 with full spraying", 0.539, Verdict.UNDER_A_READING),
        ("R0 with 75% nets and spraying and no treatment at Table 3", 1.685, Verdict.NOT_REPRODUCED),
    ],
    "oluwafemi": [
        ("R0 at Table 4", 2.961054, Verdict.REPRODUCED),
        ("Sensitivity index of mu_v", -2, Verdict.UNDER_A_READING),
        ("Stable endemic states at Lambda_v = 30", 1, Verdict.NOT_REPRODUCED),
    ],
    "gambo": [
        ("The threshold", 1.7603e-4, Verdict.UNDER_A_READING),
        ("Index of eta in R_h", -0.8551, Verdict.UNDER_A_READING),
    ],
}


@pytest.mark.parametrize("name", EXPECTED)
def test_ledger(name):
    rows = {row.claim: row for row in ledger(Paper(CLAIMS / f"{name}.yaml", seed=1))}
    for claim, computed, verdict in EXPECTED[name]:
        assert (rows[claim].computed, rows[claim].verdict) == (pytest.approx(computed, rel=1e-3), verdict)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_paper_opens_with_three_sentences_and_no_table_is_judged_twice(name):
    contents = Paper(CLAIMS / f"{name}.yaml", seed=1).contents
    assert len(re.findall(r"\.(?:\s+[A-Z]|\s*$)", contents.summary)) == 3
    indices = [(claim.computed, parameter) for claim in contents.claims for parameter in claim.each]
    assert len(indices) == len(set(indices))
    assert not any("sde_excess" in claim.computed for claim in contents.claims)  # That is at a noise of our own.


def test_the_tables_read_back_as_the_rows_that_were_written(tmp_path):
    paper = Paper(CLAIMS / "oluwafemi.yaml", seed=1)
    for table, rows in ((LEDGER, ledger(paper)), (FINDINGS, findings(paper))):
        table.write(tmp_path, rows)
        pd.testing.assert_frame_equal(table.frame(table.read(tmp_path)), table.frame(rows), rtol=1e-11, atol=0)


@pytest.mark.parametrize(
    ("name", "finding", "computed"),
    [
        ("hong", "R0 from the survey's estimates with Hong's population", 1.883),
        ("ojo", "Critical R0 with delta_h × 1000", 0.123),
        ("ojo", "Highest per cent of people who can be infected", 6.46),
    ],
)
def test_findings_are_listed_apart_from_the_claims(name, finding, computed):
    paper = Paper(CLAIMS / f"{name}.yaml", seed=1)
    assert {each.finding: each.computed for each in findings(paper)}[finding] == pytest.approx(computed, rel=1e-3)
    assert not any("critical_R0" in claim.computed or claim.claim == finding for claim in paper.contents.claims)


@pytest.mark.parametrize(
    ("printed", "inside", "outside"),
    [("3.32", 3.328, 3.331), ("-0.000015", -0.0000159, -0.000017), ("< 1", 0.99, 1), ("1 to 2", 2, 2.1)],
)
def test_the_tolerance_gives_the_verdict(printed, inside, outside):
    assert agrees(printed, inside)[0]
    assert not agrees(printed, outside)[0]
