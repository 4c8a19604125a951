"""One run of several surveys, and its pages in a browser."""

import json
import re
import shutil

import pandas as pd
import pytest

from support import ROOT, folder_of, respondents, write_csv

pytestmark = pytest.mark.xdist_group("whole run")
HOSTILE = ["=1+1", "<img src=x onerror=console.error(1)>", r"$\frac{$"]
SMALL = "c{x} it's"
REPORTS = ["hong-2025", "example-field", "example-kap", SMALL, "only-b", "no-parameters"]


@pytest.fixture(scope="module")
def done(new_study):
    study = new_study("--example")
    write_csv(study.raw / f"{SMALL}.csv", respondents(12))
    rows = [["net_use", "site"], *([use, site] for site in HOSTILE for use in ["always"] * 10 + ["never"] * 20)]
    folder_of(study.raw / "only-b", rows, "title: <b>$x$</b>\nmodels: [hong, mine.yaml]\nprevalence: 0.99")
    tutorial = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/own-model.md").read_text(encoding="utf-8"), re.DOTALL)
    (study.raw / "only-b/mine.yaml").write_text(tutorial[1], encoding="utf-8")
    rows = [["cause"], *[[HOSTILE[0]], [HOSTILE[1]], [HOSTILE[2]]] * 10]
    folder_of(
        study.raw / "no-parameters", rows, "", json.dumps({"questions": {"cause": {"kind": "one", "answers": HOSTILE}}})
    )
    folder_of(study.raw / "broken", [["net_use"], [1], [2], [3]])
    folder_of(study.raw / "bad-settings", respondents(), "populaton: 5")
    with (study.path / "config/config.yaml").open("a") as config:
        config.write("compare: [hong-2025, example-field]\n")
    study.said = study.run(succeeds=False)
    return study


def test_hong(done):
    folder = done.surveys / "hong-2025"
    table = pd.read_csv(folder / "parameters.csv", index_col="parameter")
    assert list(table) == ["estimate", "se", "lower", "upper", "n", "source"]
    expected = {"b": 0.508403, "M": 3.327928, "omega_u": 0.00042976, "omega_a": 0.00118568}
    assert table["estimate"].to_dict() == pytest.approx(expected, rel=3e-6)
    summary = json.loads((folder / "hong/summary.json").read_text())
    assert (round(summary["r0"], 5), round(summary["r0_published_recruitment"], 5)) == (1.883, 0.6422)
    assert summary["r0_interval"][0] < summary["r0"] < summary["r0_interval"][1]
    assert summary["parameters"]["Lambda_h"] == pytest.approx(226_100 * 4.63e-5)
    assert pd.read_csv(folder / "hong/sensitivity.csv").loc[0, "parameter"] == "beta_max"
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("0.642", "only illustrative", "R0 stays at 1.35", "live 100 days"))


def test_the_example_is_fitted_and_says_that_it_is_invented(done):
    page = (done.surveys / "example-field/report.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("These data are invented", "Fitted to a prevalence", "401 rows read = 400 kept")
    )
    assert "R0001" not in page


def test_what_a_survey_lacks_keeps_its_literature_value(done):
    table = pd.read_csv(done.surveys / "only-b/parameters.csv", index_col="parameter")
    assert table.loc["M", ["estimate", "source"]].tolist() == [3.33, "literature"]
    page = (done.surveys / "only-b/report.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("cannot give M, omega_u, omega_a", "could not be fitted", "Ross–Macdonald, with")
    )


def test_a_questionnaire_of_the_teams_feeds_the_model_and_has_a_figure_for_each_kind_of_question(done):
    folder = done.surveys / "example-kap"
    parameters = pd.read_csv(folder / "parameters.csv", index_col="parameter")
    assert parameters["source"].tolist() == ["survey", "survey", "literature", "literature"]
    summary = json.loads((folder / "hong/summary.json").read_text())
    assert summary["parameters"]["M"] == pytest.approx(parameters.loc["M", "estimate"])
    drawn = {file.stem.removesuffix("_1") for file in folder.glob("figures/*.svg")}
    assert drawn >= {"groups", "right", "answers", "scales", "numbers", "subgroup_scores"}


def test_a_survey_with_none_of_the_parameters_has_its_tables_and_a_report_without_models(done):
    folder = done.surveys / "no-parameters"
    assert pd.read_csv(folder / "questions.csv")["count"].tolist() == [10, 10, 10]
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "leaves out the malaria models" in page
    assert "R0" not in re.sub(r'src="[^"]*"', "", page)


def test_a_broken_survey_stops_no_other(done):
    assert sorted(page.parent.name for page in done.surveys.glob("*/report.html")) == sorted(REPORTS)
    closing = done.said[done.said.index("Report: ") :]
    assert all(text in closing for text in ("Failed: broken", "could run either way", "Did you mean 'population'"))
    assert "<b>broken</b> failed" in (done.path / "results/index.html").read_text(encoding="utf-8")


def test_rounds_are_compared(done):
    change = pd.read_csv(done.path / "results/comparisons.csv", index_col="indicator").loc["b"]
    assert change["difference"] == pytest.approx(0.47125 - 181.5 / 357)
    assert change["lower"] < change["difference"] < change["upper"]


def test_hostile_cells_stay_text(done):
    import openpyxl

    folder = done.surveys / "only-b"
    cells = [cell for row in openpyxl.load_workbook(folder / "tables.xlsx")["subgroups"] for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "'=1+1" in (folder / "subgroups.csv").read_text(encoding="utf-8")
    assert HOSTILE[2] in (folder / "figures/subgroups.svg").read_text(encoding="utf-8")


def test_every_figure_is_saved_twice_and_every_report_is_small(done):
    from PIL import Image

    figures = list(done.surveys.glob("example-field/**/*.svg"))
    assert len(figures) == 16
    for figure in figures:
        with Image.open(figure.with_suffix(".png")) as image:
            assert round(image.info["dpi"][0]) == 300
    assert max(page.stat().st_size for page in done.surveys.glob("*/report.html")) < 3e6


@pytest.mark.parametrize("width", [360, 1280])
def test_pages_in_a_browser(done, width):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        page, trouble = driver.chromium.launch(executable_path=chromium).new_page(), []
        page.set_viewport_size({"width": width, "height": 740})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url[:80]))
        for file in [done.path / "results/index.html", *done.surveys.glob("*/report.html")]:
            page.goto(file.as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), file
            assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)"), file
        assert trouble == []


def test_once_the_broken_surveys_go_the_run_succeeds_and_reruns_no_other(done):
    before = (done.surveys / "hong-2025/report.html").stat().st_mtime_ns
    later = type(done)(done.path.with_name("moved"))
    shutil.copytree(done.path, later.path, dirs_exist_ok=True)
    for name in ("broken", "bad-settings", "only-b", "no-parameters", "example-kap"):
        shutil.rmtree(later.raw / name)
    later.run()
    assert (later.surveys / "hong-2025/report.html").stat().st_mtime_ns == before
    assert not (later.surveys / "only-b").exists()
    assert (later.path / "results/retired/only-b/report.html").exists()
    assert "failed" not in (later.path / "results/index.html").read_text(encoding="utf-8")
    again = later.run()
    assert "Nothing to be done" in again
    assert "Report: " in again
    (later.surveys / SMALL / "report.html").unlink()
    assert "rule read" not in later.run()
    assert (later.surveys / SMALL / "report.html").exists()
    shutil.rmtree(later.path / "results")
    assert later.run("--dry-run").count("rule report:") == 3
    assert "digraph" in later.run("--dag")
