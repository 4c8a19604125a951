"""The table of areas, its maps, and what the report says of them."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from awarenet.paths import RAW, SURVEYS
from awarenet.report.areas import priorities
from awarenet.report.figures.maps import VERDICT_COLOURS
from awarenet.results.advice import Verdict
from awarenet.results.areas import BY_AREA
from awarenet.study import job
from awarenet.study.study import Study
from awarenet.tables import read_json
from golden_files import FEW_DRAWS
from invented_maps import feature, row_of_squares, square, write_map
from pages import assert_word_has_the_page, text_of
from support import SHARED, folder_of, needs_shared, write_csv

SETTINGS = "invented: true\ncolumns: {cluster: ea, weight: w}\noptions: {visit_cost: 1}\n"
QUESTIONS = "questions: {members: {}, nets: {}, sleepers: {}, child_age: {}, test_result: {}}"
# Each district's number of clusters, households in a cluster, nets for each person, use of them, and prevalence
DISTRICTS = {
    "Needy": (12, 20, 0.1, 0.9, 0.6),
    "Idle": (12, 20, 0.45, 0.3, 0.1),
    "Covered": (12, 20, 0.4, 1.0, 0.6),
    "Usual": (12, 20, 0.3, 0.9, 0.15),
    "Remote": (3, 20, 0.1, 0.9, 0.7),
    "Tiny": (6, 3, 0.3, 0.9, 0.3),
}


def households(districts=DISTRICTS, seed=1):
    rng, tables = np.random.default_rng(seed), []
    for name, (clusters, size, nets_each, use, prevalence) in districts.items():
        members = rng.integers(2, 9, clusters * size)
        nets = rng.binomial(members, nets_each)
        table = {
            "district": name,
            "ea": [f"{name}{i // size}" for i in range(len(members))],
            "w": np.repeat(rng.uniform(0.5, 2, clusters).round(2), size),
            "members": members,
            "nets": nets,
            "sleepers": rng.binomial(np.minimum(members, 2 * nets), use),
            "child_age": rng.integers(1, 5, len(members)),
            "test_result": np.where(rng.random(len(members)) < prevalence, "positive", "negative"),
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables, ignore_index=True)


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("config").mkdir()
    Path("config/config.yaml").write_text(FEW_DRAWS)


@pytest.fixture
def name(tmp_path):
    """A name of its own, since a process keeps each folder's digest."""
    return f"{tmp_path.parent.name}-{tmp_path.name}".replace("_", "-")


def run(survey, *stages):
    errors = [job.run(Study().request(stage, survey)) for stage in stages]
    return next(filter(None, errors), None)


def by_area(name, settings, rows=None, questions=QUESTIONS):
    folder_of(RAW / name, households() if rows is None else rows, SETTINGS + settings, questions)
    assert run(name, "read", "areas") is None
    return pd.read_csv(SURVEYS / name / "by_area.csv", index_col="area", dtype={"area": str})


def assert_equals_own_report(row, survey):
    assert run(survey, "read", "estimate", "options") is None
    indicators = pd.read_csv(SURVEYS / survey / "indicators.csv", index_col="indicator")
    for name in ("b", "access", "use_gap", "child_prevalence"):
        if pd.notna(row[f"{name}_lower"]):
            own = indicators.loc[name, ["estimate", "lower", "upper"]]
            assert list(row[[name, f"{name}_lower", f"{name}_upper"]]) == pytest.approx(list(own), abs=1e-9)
    options = pd.read_csv(SURVEYS / survey / "options.csv", index_col="option")
    for option in ("more_nets", "awareness", "better_nets"):
        for figure in ("cases_change", "cost_per_user", "cost_per_case", "cases_averted"):
            if f"{option}_{figure}" in row:
                assert row[f"{option}_{figure}"] == pytest.approx(options.loc[option, figure], 1e-6, nan_ok=True)
    assert row["verdict"] == read_json(SURVEYS / survey / "options.json")["verdict"]


def test_each_area_equals_its_own_report_under_split(name):
    figures = [["district", "population", "incidence", "child_prevalence"], ["Needy", 9000, 400, ""]]
    write_csv(RAW / name / "figures.csv", [*figures, ["Usual", 5000, 100, "9%"]])
    table = by_area(name, "split: {by: district, areas: figures.csv}")
    assert table.loc[["Needy", "Idle"], "verdict"].tolist() == ["nets", "campaign"]
    assert table.loc["Usual", "child_prevalence"] == 0.09
    assert table["more_nets_cost_per_case"].dropna().index.tolist() == ["Needy", "Usual"]
    for area in ("Needy", "Idle", "Covered", "Usual"):
        assert_equals_own_report(table.loc[area], f"{name}-{area}")


@needs_shared
def test_the_regions_of_the_dhs_recodes_equal_their_own_reports(name):
    shutil.copytree(SHARED / "public-data/dhs-recodes", RAW / name)
    (RAW / name / "survey.yaml").write_text("split: {by: region}")
    assert run(name, "read", "areas") is None
    table = pd.read_csv(SURVEYS / name / "by_area.csv", index_col="area")
    assert len(table) == 4
    for area, row in table.iterrows():
        assert_equals_own_report(row, f"{name}-{area.replace(' ', '-')}")


def test_use_is_that_of_the_areas_rows_and_weak_areas_are_marked_or_withheld(name):
    table, rows = by_area(name, "areas: {by: district}"), households()
    totals = rows[["sleepers", "members"]].mul(rows["w"], axis=0).groupby(rows["district"]).sum().drop("Tiny")
    assert table["b"].dropna().to_dict() == pytest.approx((totals["sleepers"] / totals["members"]).to_dict())
    assert table["flag"].dropna().to_dict() == {"Remote": "imprecise", "Tiny": "suppressed"}
    assert table.loc["Remote", "verdict"] == "unclear"
    assert set(table.loc["Tiny"].dropna().index) == {"n", "clusters", "flag"}


def test_only_an_area_with_high_malaria_and_low_use_and_enough_clusters_is_named(name):
    by_area(name, "areas: {by: district}")
    assert priorities(BY_AREA.read(SURVEYS / name)) == [
        "Malaria is high and net use is low, by more than chance, in Needy."
    ]


def test_no_area_is_named_where_all_are_alike(name):
    alike = {f"D{i}": (8, 10, 0.3, 0.8, 0.3) for i in range(60)}
    assert by_area(name, "areas: {by: district}", households(alike))["is_priority"].tolist() == [False] * 60


@pytest.mark.parametrize(
    ("given", "settings", "expected"),
    [
        ({"Needy": "2.1%", "Idle": "2%", "Covered": "2%", "Usual": "2%", "Remote": "2%"}, "", []),
        ({"Needy": "8%", "Idle": "1%"}, "", []),
        ({"Needy": "30%", "Idle": "5%", "Covered": "5%", "Usual": "5%", "Remote": "5%"}, "", ["Needy"]),
        ({"Needy": "30%", "Idle": "5%", "Covered": "5%", "Usual": "5%"}, "child_prevalence: {rapid: 0.4}", []),
    ],
)
def test_a_supplied_prevalence_is_high_only_if_clearly_above_the_overall_one(name, given, settings, expected):
    write_csv(RAW / name / "t.csv", [["district", "child_prevalence"], *given.items()])
    by_area(name, f"areas: {{by: district, table: t.csv}}\n{settings}")
    said = [f"By the figures supplied, malaria is high in {area}," for area in expected]
    assert [sentence.partition(" where")[0] for sentence in priorities(BY_AREA.read(SURVEYS / name))] == said


def test_an_area_whose_children_were_tested_in_few_clusters_is_imprecise(name):
    rows = households()
    rows.loc[(rows["district"] == "Needy") & ~rows["ea"].isin(["Needy0", "Needy1"]), "test_result"] = ""
    table = by_area(name, "areas: {by: district}", rows)
    assert table.loc["Needy", ["clusters", "flag"]].tolist() == [2, "imprecise"]
    assert not table["is_priority"].any()


def test_a_survey_with_microscopy_alone_has_a_prevalence_in_each_area(name):
    rows = households().rename(columns={"test_result": "slide_result"})
    table = by_area(name, "areas: {by: district}", rows, QUESTIONS.replace("test_result", "slide_result"))
    assert table["child_prevalence"].dropna().tolist() == table["prevalence_used"].dropna().tolist()
    assert table.loc["Needy", "is_priority"]


def test_doubtful_names_and_unread_figures_are_warned_of_and_names_can_be_recoded(name):
    names = {"Needy": "Ségou", "Idle": "Segou", "Covered": "01", "Usual": "Obi", "Remote": "Obi", "Tiny": "unknown"}
    rows = households().assign(state=lambda rows: rows["district"].isin(["Remote"]).map({True: "S", False: "N"}))
    rows["district"] = rows["district"].map(names)
    write_csv(RAW / name / "t.csv", [["district", "population", "u5_prevalence"], ["01", 900, "5%"]])
    table = by_area(name, "split: {by: state}\nareas: {by: district, table: t.csv}", rows)
    said = " ".join(read_json(SURVEYS / name / "areas.json")["warnings"])
    expected = ("“Segou” and “Ségou”", "include “unknown”", "of Obi are in more than one", "'u5_prevalence', which")
    assert [text for text in expected if text not in said] == []
    assert table.loc["1", "population"] == 900
    recoded = by_area(f"{name}-2", 'areas: {by: district}\nanswers: {district: {Segou: Ségou, unknown: ""}}', rows)
    assert recoded["n"].to_dict() == {"1": 240, "Obi": 300, "Ségou": 480}


@pytest.mark.parametrize(
    ("entry", "settings", "count"),
    [
        ("region: {},", "", 6),
        (f"region: {{kind: one, answers: [{', '.join(DISTRICTS)}]}},", "", 6),
        ("", "areas: {names: {Tiny: Small}}", 6),
        ("", "", 0),
    ],
)
def test_the_areas_are_the_regions_by_default(name, entry, settings, count):
    rows = households().rename(columns={"district": "region"})
    assert len(by_area(name, settings, rows, QUESTIONS.replace("members", f"{entry} members"))) == count


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("areas: {by: distrct}", "Did you mean 'district'"),
        ("areas: {map: m.geojson}", "Add its header as 'by'"),
        ("areas: {by: district, map: m.geojson}", "Correct 'areas: map'"),
        ("areas: {by: district, table: t.csv}", "Correct 'areas: table'"),
    ],
)
def test_a_mistaken_setting_is_an_error(name, settings, message):
    folder_of(RAW / name, households(), SETTINGS + settings, QUESTIONS)
    assert message in run(name, "read", "areas")


def test_the_map_has_each_areas_colour_and_a_hole_shows_the_area_within(name):
    town = square(1, 1, 2)
    write_map(RAW / name / "m.geojson", [feature([town], name="Idle"), feature([square(0, 0, 4), town], name="Needy")])
    by_area(name, "areas: {by: district, map: m.geojson}")
    assert run(name, "estimate", "survey_figures") is None
    with Image.open(SURVEYS / name / "figures/map_verdict.png") as image:
        pixels = np.asarray(image.convert("RGB"), float) / 255
    shown = {
        verdict: (np.abs(pixels - to_rgb(colour)).max(axis=2) < 0.03).sum()
        for verdict, colour in VERDICT_COLOURS.items()
    }
    assert shown[Verdict.CAMPAIGN] / shown[Verdict.NETS] == pytest.approx(4 / 12, rel=0.05)


def test_the_report_has_the_table_the_maps_and_the_areas_that_are_not_on_them(study):
    folder = folder_of(study.raw / "a", households(), SETTINGS + "areas: {by: district, map: m.json}", QUESTIONS)
    row_of_squares(folder / "m.json", ["NEEDY", "Idle", "Covered", "Usuel", "Remote", "Tiny"])
    study.run()
    page = study.surveys / "a/report.html"
    assert "by more than chance, in Needy." in text_of(page, "section[@id='brief']")
    expected = ("“Usual” is not in the map. The nearest names: Usuel", "Remote†", "Tiny withheld", "Benjamini")
    assert [text for text in expected if text not in text_of(page)] == []
    maps = {"map_use", "map_access", "map_use_gap", "map_prevalence", "map_verdict"}
    assert {file.stem for file in page.parent.glob("figures/map_*.svg")} == maps
    assert_word_has_the_page(page)
