"""The unedited draft of an invented women's or children's recode gives design-based estimates."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import yaml

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from awarenet.errors import InputError
from support import indicators

NETS = {0: "no net", 1: "only treated nets", 2: "both treated and untreated nets", 3: "only untreated nets"}
YES_NO = {0: "no", 1: "yes"}
VALUE_LABELS = {
    "v024": {1: "north", 2: "centre", 3: "south"},
    "v025": {1: "urban", 2: "rural"},
    "v106": {0: "no education", 1: "primary", 2: "secondary", 3: "higher"},
    "v190": {1: "poorest", 2: "poorer", 3: "middle", 4: "richer", 5: "richest"},
    "b4": {1: "male", 2: "female"},
    **dict.fromkeys(["ml101", "ml0", "ml0_1"], NETS),
    **dict.fromkeys(["v459", "b5", "s504a", "s504b"], YES_NO),
}
LABELS = {
    "v005": "women's individual sample weight (6 decimals)",
    "v459": "have mosquito bed net for sleeping",
    "s504a": "ways to avoid malaria: net",
    "s504b": "ways to avoid malaria: coil",
}
COUNT = 900


def women():
    rng = np.random.default_rng(11)
    cluster = rng.integers(1, 49, COUNT)
    use = np.where(rng.random(COUNT) < rng.random(49)[cluster], rng.choice([1, 2], COUNT), rng.choice([0, 3], COUNT))
    return pd.DataFrame(
        {
            "caseid": [f"{each} {i}" for i, each in enumerate(cluster)],
            "v000": "ZZ7",
            "v001": cluster,
            "v005": rng.integers(200_000, 3_000_000, 49)[cluster],
            "v012": rng.integers(15, 50, COUNT),
            "v021": cluster,
            "v022": cluster % 12 + 1,
            "v024": cluster % 3 + 1,
            "v025": cluster % 2 + 1,
            "v106": rng.integers(0, 4, COUNT),
            "v190": rng.integers(1, 6, COUNT),
            "v437": rng.integers(400, 900, COUNT),
            "v459": rng.integers(0, 2, COUNT),
            "ml101": np.where(np.arange(COUNT) % 50, use, 9),
            "ml0_1": rng.integers(0, 4, COUNT),
            "b5_01": 1,
            "s504a": rng.integers(0, 2, COUNT),
            "s504b": rng.integers(0, 2, COUNT),
        }
    )


def children():
    rng = np.random.default_rng(12)
    is_alive = rng.random(COUNT) < 0.9
    table = women().drop(columns=["ml0_1", "b5_01"])
    use = np.where(is_alive, rng.choice(4, COUNT, p=[0.2, 0.6, 0.1, 0.1]), 0)
    ages = np.where(is_alive, rng.integers(0, 5, COUNT), np.nan)
    return table.assign(b4=rng.integers(1, 3, COUNT), b5=is_alive.astype(int), b8=ages, ml0=use)


def by_linearisation(table, is_yes, counts, strata=("v022",)):
    """A weighted share and its standard error, with clusters drawn with replacement in each stratum."""
    weight = table["v005"] * counts
    share = (weight * is_yes).sum() / weight.sum()
    residuals = table.assign(z=weight * (is_yes - share) / weight.sum()).groupby([*strata, "v021"])["z"].sum()
    by_stratum = residuals.groupby(list(strata))
    return share, np.sqrt((by_stratum.size() * by_stratum.var()).sum())


def write(folder, table, kind="dta", value_labels=VALUE_LABELS):
    name = str.upper if kind == "sav" else str
    labels = {name(column): each for column, each in LABELS.items() if column in table}
    codes = {name(column): each for column, each in value_labels.items() if column in table}
    if kind in ("codes", "labels"):
        in_words = {column: table[column].map(each) for column, each in codes.items() if kind == "labels"}
        table.assign(**in_words).to_csv(folder / "recode.csv", index=False)
    else:
        writer = getattr(pyreadstat, f"write_{kind}")
        writer(table.rename(columns=name), folder / f"recode.{kind}", column_labels=labels, variable_value_labels=codes)
    return folder


def drafted(folder):
    write_draft(folder)
    return yaml.safe_load((folder / "questionnaire.yaml").read_text(encoding="utf-8"))


def net_use(folder):
    found = Check(folder).as_data()["indicators"]["b"]
    return found["estimate"], found["se"]


@pytest.mark.parametrize("kind", ["dta", "sav", "codes", "labels"])
def test_a_womens_recode(tmp_path, kind):
    draft = drafted(write(tmp_path, table := women(), kind))
    assert net_use(tmp_path) == pytest.approx(by_linearisation(table, table.ml101.isin([1, 2]), table.ml101 != 9))
    assert draft["target_population"] == "women aged 15–49"
    assert draft["groups"] == ["residence", "wealth", "education"]
    assert {"region", "age"} < draft["questions"].keys()
    found = indicators(tmp_path)
    assert found["any_net_in_household=yes"] == pytest.approx(np.average(table.v459, weights=table.v005))
    assert found["wealth=poorest"] == pytest.approx(np.average(table.v190 == 1, weights=table.v005))
    assert "ownership" not in found
    assert not {"v437", "ml0_1", "b5_01"} & {name.lower() for name in draft["questions"]}
    assert Check(tmp_path).warnings == []


@pytest.mark.parametrize("kind", ["dta", "sav", "codes", "labels"])
def test_a_childrens_recode_counts_living_children(tmp_path, kind):
    draft = drafted(write(tmp_path, table := children(), kind))
    assert net_use(tmp_path) == pytest.approx(by_linearisation(table, table.ml0.isin([1, 2]), table.b5 == 1))
    assert draft["target_population"] == "children under five"
    living = table[table.b5 == 1]
    assert indicators(tmp_path)["residence=urban"] == pytest.approx(np.average(living.v025 == 1, weights=living.v005))
    assert Check(tmp_path).warnings == []


@pytest.mark.parametrize("stratum", [None, np.nan, 0, np.where(np.arange(COUNT) % 9, 1, np.nan)])
def test_region_and_residence_stand_in_for_the_stratum(tmp_path, stratum):
    table = women().drop(columns="v022") if stratum is None else women().assign(v022=stratum)
    drafted(write(tmp_path, table))
    expected = by_linearisation(table, table.ml101.isin([1, 2]), table.ml101 != 9, ("v024", "v025"))
    assert net_use(tmp_path) == pytest.approx(expected)


def test_the_files_labels_outrank_the_standard_codes(tmp_path):
    labels = {0: "no net", 1: "only untreated nets", 2: "only treated (ITN) nets", 3: "both", 9: "missing"}
    drafted(write(tmp_path, table := women(), value_labels=VALUE_LABELS | {"ml101": labels}))
    assert net_use(tmp_path) == pytest.approx(by_linearisation(table, table.ml101.isin([2, 3]), table.ml101 != 9))


def test_labels_that_do_not_say_whether_a_net_is_treated_give_no_net_use(tmp_path):
    labels = {0: "no net", 1: "blue net", 2: "white net", 3: "green net"}
    assert "there is no net use" in write_draft(write(tmp_path, women(), value_labels={"ml101": labels}))
    assert "b" not in indicators(tmp_path)


@pytest.mark.parametrize(
    ("table", "population"),
    [
        (women().query("v012 < 25"), "women aged 15–24"),
        (women().assign(v020=1), "ever-married women aged 15–49"),
        (women().drop(columns="v012"), "women"),
        (children().assign(b8=np.arange(COUNT) % 6), "children under 6"),
        (children().drop(columns="b8").assign(b19=np.arange(COUNT) % 60), "children under five"),
        (children().drop(columns="b8").assign(v008=1450, b3=1450 - np.arange(COUNT) % 60), "children under five"),
        (children().drop(columns="b8"), "children"),
    ],
)
def test_the_population_follows_the_ages_in_the_file(tmp_path, table, population):
    assert drafted(write(tmp_path, table))["target_population"] == population


def test_older_children_whose_net_use_was_not_asked_do_not_count(tmp_path):
    table = children().assign(b8=np.arange(COUNT) % 6)
    assert drafted(write(tmp_path, table.assign(ml0=table.ml0.where(table.b8 < 5))))["target_population"].endswith(
        "five"
    )
    counted = table.query("b5 == 1 and b8 < 5")
    assert indicators(tmp_path)["residence=urban"] == pytest.approx(np.average(counted.v025 == 1, weights=counted.v005))


def test_an_extract_without_a_design_says_so(tmp_path):
    table = children()
    assert "unweighted" in write_draft(write(tmp_path, table[["v459", "b8", "ml0"]], "codes"))
    assert net_use(tmp_path)[0] == pytest.approx(table.query("b5 == 1").ml0.isin([1, 2]).mean())


def test_two_recodes_are_not_pooled(tmp_path):
    write(write(tmp_path, women()), children(), "sav")
    with pytest.raises(InputError, match="cannot be pooled") as caught:
        write_draft(tmp_path)
    (tmp_path / "survey.yaml").write_text(str(caught.value).rpartition("as in ")[2], encoding="utf-8")
    assert drafted(tmp_path)["target_population"] == "women aged 15–49"


def test_a_survey_that_numbers_its_questions_like_a_recode_is_not_one(tmp_path):
    table = pd.DataFrame({f"v{i:03}": [1, 2, 3, 4] * 10 for i in range(1, 30)})
    assert list(drafted(write(tmp_path, table, "codes"))["questions"]) == list(table)
