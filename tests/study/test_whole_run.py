"""One run of several surveys, and its pages in a browser."""

import json
import re
import shutil
from dataclasses import replace
from urllib.parse import unquote

import pandas as pd
import pytest
from lxml import html

from awarenet.caveats import Caveat
from awarenet.report.brief import brief_of
from awarenet.report.html import filled
from awarenet.report.questions import questions_of
from awarenet.report.results import EvidenceResults, SurveyResults
from awarenet.results.import_summary import READING
from pages import assert_word_has_the_page, text_of, word_text
from support import ROOT, folder_of, respondents, write_csv

pytestmark = pytest.mark.xdist_group("whole run")
HOSTILE = ["=1+1", "<img src=x onerror=console.error(1)>", r"$\frac{$"]
SMALL = "c{x} <final> it's"
PAIR = "comparisons/hong-2025_to_example-field/report.html"
REPORTS = ["hong-2025", "example-field", "example-kap", SMALL, "only-b", "no-parameters", "households"]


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
    rows = [["members", "nets", "sleepers", "site"], *[[6, 1, 3, "北京"], [4, 0, 0, "ঢাকা"]] * 30]
    folder_of(study.raw / "households", rows, "child_prevalence: {rapid: 0.3}\nincidence: 250\npopulation: 8000")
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
    page = text_of(folder / "report.html")
    assert all(text in page for text in ("0.642", "only illustrative", "R0 stays at 1.35", "live 100 days"))
    assert "the model “hong” missed their effect on prevalence by 16 percentage points" in page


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
        text in page
        for text in (
            "cannot give: awareness score, unaware-to-aware rate and",
            "could not be fitted",
            "“mine” was not tested",
        )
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
    page = text_of(folder / "report.html")
    assert not re.search(r"R0|malaria|\bnets?\b", page.partition("Provenance")[0], re.IGNORECASE)


def test_a_broken_survey_stops_no_other(done):
    assert sorted(page.parent.name for page in done.surveys.glob("*/report.html")) == sorted(REPORTS)
    closing = done.said[done.said.index("Report: ") :]
    assert all(text in closing for text in ("Failed: broken", "could run either way", "Did you mean 'population'"))
    assert "hong-2025: 357 people, net use 51%, awareness 3.33; 1 warning" in done.said
    assert len(done.said.splitlines()) < 45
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
    assert len(figures) == 25
    for figure in figures:
        with Image.open(figure.with_suffix(".png")) as image:
            assert round(image.info["dpi"][0]) == 300
    assert max(page.stat().st_size for page in done.surveys.glob("*/report.html")) < 3e6


@pytest.mark.parametrize("name", REPORTS)
def test_the_brief_is_short_and_plain(done, name):
    brief = text_of(done.surveys / name / "report.html", "section[@id='brief']")
    assert len(brief.split()) <= 350
    assert not re.search(r"R0|omega|_|\.(yaml|csv|xlsx)|[α-ω]", brief)
    assert ("Nets or awareness?" in brief) == (name != "no-parameters")


def test_the_brief_keeps_every_caveat_and_its_limit_at_the_worst(done):
    folder = done.surveys / "example-kap"
    survey, reading = SurveyResults(folder), READING.read(done.path / "data/processed/example-kap")
    at_the_worst = replace(reading, doubts=[caveat.name for caveat in Caveat])
    brief = brief_of(survey, at_the_worst, questions_of(survey), "a title " * 40, True)
    content = {"brief": brief, "survey": survey, "evidence": EvidenceResults(done.path / "results/evidence")}
    words = html.fromstring(filled(folder / "report.html", "sections/brief.html", **content)).text_content().split()
    assert len(words) <= brief.words <= 350
    assert all(caveat.value in " ".join(words) for caveat in Caveat)


def test_the_brief_says_what_the_data_show(done):
    def brief(name):
        return text_of(done.surveys / name / "report.html", "section[@id='brief']")

    assert "So few people took part" in brief(SMALL)
    assert "“Can malaria pass from one person to another by touch?”, 54% of 360 respondents did not" in brief(
        "example-kap"
    )
    assert "The survey found nobody who could use a net and does not" in brief("households")
    assert "Net use is lowest, at 0%, in the group “ঢাকা” (Site)" in brief("households")


def test_the_word_file_has_the_pages_tables_and_figures_and_keeps_text_as_text(done):
    import docx

    folder = done.surveys / "only-b"
    page, manuscript = html.parse((folder / "report.html").open("rb")), docx.Document(folder / "report.docx")
    headings = [p.text for p in manuscript.paragraphs if p.style.name == "Heading 1"]
    assert headings == [
        *("Methods", "Results", "Limitations", "References"),
        *("Appendix: the transmission model", "Appendix: data quality and notes for the analyst"),
    ]
    assert manuscript.paragraphs[1].text == "<b>$x$</b>"
    assert len(manuscript.inline_shapes) == len(page.findall(".//figure"))
    assert len(manuscript.tables) == len(page.findall(".//table"))
    captions = [p.text for p in manuscript.paragraphs if p.style.name == "Caption"]
    assert len(captions) == len(page.findall(".//caption")) + len(page.findall(".//figcaption"))
    cells = {cell.text for table in manuscript.tables for row in table.rows for cell in row.cells}
    assert {*HOSTILE, "33% " + page.find(".//tr[@class='leading']//small").text} <= cells
    text = word_text(folder / "report.docx")
    assert text.index("Theparametersofthetransmissionmodel") < text.index("Appendix:") < text.index("Thebasicrepro")


@pytest.mark.parametrize("name", REPORTS)
def test_word_has_every_section_and_warning_of_the_page(done, name):
    page = done.surveys / name / "report.html"
    assert_word_has_the_page(page)
    warnings = json.loads(page.with_name("provenance.json").read_text(encoding="utf-8"))["outcome"]["warnings"]
    assert len(html.parse(page.open("rb")).xpath("//*[@data-section='analyst']/*/li")) == warnings


@pytest.mark.parametrize("name", ["example-kap", "example-field", "only-b"])
def test_word_numbers_its_tables_and_figures_as_the_text_cites_them(done, name):
    text = word_text(done.surveys / name / "report.docx")
    for kind in ("Table", "Figure"):
        numbers = [int(number) for number in re.findall(rf"{kind}(\d+)\.[A-Z]", text)]
        assert numbers == list(range(1, len(numbers) + 1))


@pytest.mark.parametrize("name", ["example-kap", "example-field", "hong-2025", "households"])
def test_no_machine_name_reaches_a_reader(done, name):
    page = html.parse((done.surveys / name / "report.html").open("rb"))
    for_the_analyst = ("analyst", "provenance", "data-quality")
    sections = [
        each for each in page.findall(".//div[@data-section]") if each.get("data-section") not in for_the_analyst
    ]
    words = [text for each in sections for text in each.xpath(".//text()[not(ancestor::script or ancestor::math)]")]
    for figure in (done.surveys / name).rglob("*.svg"):
        words += re.findall(r">([^<]+)</text>", figure.read_text(encoding="utf-8"))
    assert re.findall(r"\w+_\w+|\(M\)|\(b\)", " ".join(words)) == []


def test_the_report_quotes_the_survey_and_prints_table_1_as_journals_do(done):
    export = pd.read_csv(done.raw / "example-kap/export.csv", sep=";")
    women, age = (export["Sex"] == "Female").sum(), export["Age"]
    page = text_of(done.surveys / "example-kap/report.html").replace(" ", "")
    expected = [
        f"Female {women} ({women / 360:.0%})",
        f"Mean (SD) {age.mean():.1f} ({age.std():.1f})",
        f"Median (IQR) {age.median():g} ({age.quantile(0.25):g} to {age.quantile(0.75):g})",
        "from 2 March 2026 to 21 March 2026",
        "How often do you sleep under one? (260 respondents, asked only if",
        "“Is there a treated net in your home?” was “Yes”) Every night 133 (51%)",
        "the crude odds ratio of using a net at all was 1.38 (95% CI 1.00 to 1.91)",
    ]
    assert [text for text in expected if text.replace(" ", "") not in page] == []
    assert "weightedlogistic" not in page
    assert page.index("WhatwouldlowerR0") < page.index("SourcesofuncertaintyinR0")


def test_the_workbook_opens_on_its_contents_and_has_groups_side_by_side(done):
    import openpyxl

    book = openpyxl.load_workbook(done.surveys / "example-kap/tables.xlsx")
    assert book.sheetnames[:2] == ["Contents", "Key results"]
    assert [cell.value for cell in book["Contents"]["A"] if cell.hyperlink] == book.sheetnames[1:]
    rows = {row[0].value: row for row in book["By sex"].iter_rows()}
    assert [cell.value for cell in rows["Indicator or answer"][2:5]] == ["All", "Female", "Male"]
    export = pd.read_csv(done.raw / "example-kap/export.csv", sep=";")
    owns = export["Is there a treated net in your home?"] == "Yes"
    cells = rows["Net ownership"][2:5]
    assert [cell.value for cell in cells] == pytest.approx([owns.mean(), *owns.groupby(export["Sex"]).mean()])
    assert {cell.number_format for cell in cells} == {"0.0%"}


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


def opened(browser, file, width=1280, **options):
    page = browser.new_page(viewport={"width": width, "height": 740}, **options)
    page.goto(file.as_uri())
    return page


@pytest.mark.parametrize("width", [360, 1280])
def test_pages_in_a_browser(done, browser, width):
    page, faults = browser.new_page(viewport={"width": width, "height": 740}), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url[:80]))
    for file in done.path.glob("results/**/*.html"):
        page.goto(file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), file
        assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)"), file
        for link in page.evaluate("[...document.links].map(link => link.getAttribute('href'))"):
            assert page.locator(link).count() == 1 if link[0] == "#" else (file.parent / unquote(link)).exists(), link
    assert faults == []


@pytest.mark.parametrize("file", ["index.html", "evidence/report.html", "surveys/example-kap/report.html", PAIR])
def test_nothing_serious_bars_access(done, browser, file):
    from axe_playwright_python.sync_playwright import Axe

    page = opened(browser, done.path / "results" / file)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []


@pytest.mark.parametrize("width", [360, 1280])
def test_the_contents_stay_in_view(done, browser, width):
    page = opened(browser, done.surveys / "example-field/report.html", width)
    page.get_by_role("link", name="The models").click()
    contents, heading = page.locator("nav").bounding_box(), page.locator("#the-models").bounding_box()
    assert page.evaluate("scrollY") > 2000
    assert 0 <= contents["y"] < 30
    assert (contents["y"] + contents["height"] if width == 360 else 0) <= heading["y"] < 100


@pytest.mark.parametrize("name", ["example-field", "households"])
def test_the_sliders_agree_with_the_options_and_work_from_the_keyboard(done, browser, name):
    page = opened(browser, done.surveys / name / "report.html")
    table = pd.read_csv(done.surveys / name / "options.csv", index_col="option")
    options = table["cases_change"]

    def change():
        return float(page.locator("output").get_attribute("data-change"))

    assert "no change in cases" in page.locator("output").inner_text()
    page.locator("#slider-access").fill(f"{100 * table.loc['more_nets', 'access']:.10g}")
    assert change() == pytest.approx(options["more_nets"], abs=1e-6)
    for option in ("awareness", "both"):
        page.locator(f"[data-option={option}]").press("Enter")
        assert change() == pytest.approx(options[option], abs=1e-6)
    page.locator("#slider-prevalence").press("End")
    assert options["both"] < change() < 0
    page.get_by_role("button", name="Today").click()
    page.locator("#slider-access").press("Home")
    assert change() == pytest.approx(options["no_nets"], abs=1e-6)


def test_the_reader_can_change_the_prices(done, browser):
    page = opened(browser, done.surveys / "example-field/report.html")
    by_nets = pd.read_csv(done.surveys / "example-field/options.csv", index_col="option")["cost_per_user"]["more_nets"]
    assert f"${by_nets:.2f} by nets and $18.40 by the campaign" in page.locator("#cost-per-user").inner_text()
    for name, value in {"net": "7.04", "campaign": "0.3", "effect": "10"}.items():
        page.locator(f"#slider-{name}").fill(value)
    assert f"${2 * by_nets:.2f} by nets and $3.00 by the campaign" in page.locator("#cost-per-user").inner_text()
    assert f"must add {30 / (2 * by_nets):.2g} points" in page.locator("#break-even").inner_text()


def test_without_javascript_the_report_is_whole(done, browser):
    file = done.surveys / "example-field/report.html"
    plain = opened(browser, file, java_script_enabled=False)
    assert not plain.locator("#sliders").is_visible()
    for part in ("#brief", "#survey", "#models", "#data"):
        assert plain.locator(part).inner_text() == opened(browser, file).locator(part).inner_text()


@pytest.mark.parametrize("name", ["example-kap", SMALL, "households"])
def test_the_brief_prints_on_one_page(done, browser, name):
    page = opened(browser, done.surveys / name / "report.html")
    page.add_style_tag(content="main > :not(#brief) { display: none }")
    assert re.findall(rb"/Type /Pages\s+/Count (\d+)", page.pdf(prefer_css_page_size=True)) == [b"1"]


def test_the_index_sorts_by_any_column_and_ranks_many_surveys(done, browser):
    page = opened(browser, done.path / "results/index.html")
    table = page.locator("table").first
    table.get_by_role("button", name="Gap in access").click()
    gaps = table.locator("tbody td:nth-child(5)").all_inner_texts()
    assert gaps == [*sorted(gaps[:-2], key=lambda gap: int(gap[:-1])), "–", "–"]
    assert gaps[-3] == "80%"
    for _ in range(2):
        table.get_by_role("button", name="Survey").click()
    assert table.locator("tbody a").first.inner_text() == "no-parameters"
    assert page.locator("figure img").count() == 1


def test_once_the_broken_surveys_go_the_run_succeeds_and_reruns_no_other(done):
    before = (done.surveys / "hong-2025/report.html").stat().st_mtime_ns
    later = type(done)(done.path.with_name("moved"))
    shutil.copytree(done.path, later.path, dirs_exist_ok=True)
    for name in ("broken", "bad-settings", "only-b", "no-parameters", "example-kap", "households"):
        shutil.rmtree(later.raw / name)
    later.run()
    assert (later.surveys / "hong-2025/report.html").stat().st_mtime_ns == before
    assert not (later.surveys / "only-b").exists()
    assert (later.path / "results/retired/only-b/report.html").exists()
    assert "failed" not in (later.path / "results/index.html").read_text(encoding="utf-8")
    again = later.run()
    assert "Nothing to be done" in again
    assert "Report: " in again
    deleted = [later.surveys / "hong-2025/tables.xlsx", later.surveys / SMALL / "parameters.csv"]
    for file in deleted:
        file.unlink()
    shutil.rmtree(later.surveys / "hong-2025/figures")
    assert "rule read" not in later.run("--snakemake-output")
    assert all(file.exists() for file in [*deleted, later.surveys / "hong-2025/figures/gap.png"])
    (later.surveys / "example-field/parameters.csv").unlink()
    assert "rule estimate:" in later.run("--dry-run")
    shutil.rmtree(later.path / "results")
    assert later.run("--dry-run").count("rule report:") == 2
    assert "digraph" in later.run("--dag")
