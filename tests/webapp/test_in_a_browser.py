"""The web app in headless Chromium, used as a person would."""

import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin

import pytest

from support import ROOT, folder_of

KAP = ROOT / "data/raw/example-kap"
QUICK = "draws: 200\npaths: 20\nsobol_samples: 256\nyears: 1\nscenarios: {}\n"
LONG = 600_000  # milliseconds, so that a busy machine fails nothing

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1024, "height": 640})
    page.set_default_timeout(60_000)
    page.errors = []
    page.on("console", lambda message: page.errors.append(message.text))
    page.on("pageerror", lambda error: page.errors.append(error))

    def record_if_external(request):
        if not request.url.startswith("http://127.0.0.1:"):
            page.errors.append(request.url)

    page.on("request", record_if_external)
    yield page
    page.close()


@pytest.fixture
def opened(tmp_path):
    """Run `awarenet open` on a folder that does not exist yet."""
    study = tmp_path / "a new study"
    command = [sys.executable, "-m", "awarenet", "open", str(study), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield study, process.stdout.readline().strip()
        process.terminate()


class Question:
    def __init__(self, page, wording, name=None, read_as=None):
        heading = page.locator("th > span").get_by_text(wording, exact=True)
        self.row = page.locator("#" + heading.evaluate("heading => heading.closest('tr').id"))
        if read_as:
            self.row.get_by_label("Read as").select_option(label=read_as)
            self.row.page.locator("[aria-busy]").wait_for(state="detached")
        if name:
            self.row.get_by_label("Name").fill(name)

    def in_order(self, *answers):
        for place, answer in enumerate(answers):
            for _ in range(self.row.locator(".cell").all_inner_texts().index(answer) - place):
                self.row.get_by_label(f"Move {answer} up", exact=True).click()
        return self

    def tick(self, *labels):
        for label in labels:
            self.row.get_by_label(label, exact=True).check()
        return self

    def pick(self, control, option):
        self.row.get_by_label(control).select_option(label=option)
        return self

    def tests_knowledge(self, *right):
        return self.tick(*(f"right: {answer}" for answer in right)).pick("Score", "knowledge")

    def between(self, lowest, highest):
        self.row.get_by_label("Lowest possible").fill(lowest)
        self.row.get_by_label("Highest possible").fill(highest)


def confirm_as_in_the_tutorial(page):
    def question(*said):
        return Question(page, *said)

    page.get_by_label("Title").fill("Example survey of knowledge, attitudes and practices")
    page.get_by_label("These data are invented").check()
    schooling = question("Highest level of schooling", "education")
    schooling.in_order("None", "Primary", "Secondary", "Higher").tick("Give results by it")
    question("How many people live in this household?", "household_size").between("1", "40")
    question("What causes malaria?", "cause").tests_knowledge("Mosquito bites")
    biting = question("When do malaria mosquitoes mostly bite?", "biting")
    biting.in_order("At night", "By day").tests_knowledge("At night")
    question("Where do they breed?", "breeding").tests_knowledge("Standing water")
    question("Can malaria pass from one person to another by touch?", "touch").tests_knowledge("No")
    signs = question("Which of these are signs of malaria?", "signs")
    signs.tests_knowledge("Fever", "Headache", "Chills and shivering")
    question("Treated nets are safe for children.", "safe", "A scale").pick("Score", "attitude")
    goes_away = question("Malaria goes away without treatment.", "goes_away", "A scale")
    goes_away.tick("The lowest is the best").pick("Score", "attitude")
    trust = question("How far do you trust the clinic's malaria test?", "trust", "A scale")
    trust.in_order("Not at all", "A little", "Mostly", "Fully").pick("Score", "attitude")
    question("From 1 to 7, how serious is malaria here?", "serious", "A scale").pick("Score", "attitude")
    heard = "Have you heard a message about malaria this year?"
    question(heard, "heard").tick("Give results by it")
    question("Where did you hear it?", "sources").pick("Asked", f"“Yes” to {heard}")
    question("After how many days of fever would you go to a clinic?", "delay").between("0", "60")
    question("Is there a treated net in your home?", None, "Has a net")
    question("How often do you sleep under one?", None, "Uses a net")
    question("Rapid test", None, "Malaria test result")
    page.get_by_role("checkbox", name="knowledge").check()
    page.get_by_role("checkbox", name="attitude").check()
    page.get_by_label("Cluster", exact=True).select_option("Village")
    page.get_by_role("button", name="Save").click()


def tables_in(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*.csv")}


def test_from_an_empty_study_to_the_report_of_the_shipped_questionnaire(page, opened):
    study, address = opened
    (study / "config/config.yaml").write_text(QUICK)
    page.goto(address)
    page.get_by_label("Name").fill("ours")
    page.get_by_label("Or choose files").set_input_files(KAP / "export.csv")
    page.get_by_role("button", name="Add the files").click()
    page.get_by_role("link", name="Confirm the questionnaire").click()
    confirm_as_in_the_tutorial(page)
    page.get_by_text("The questionnaire and the settings are saved.").wait_for()

    page.get_by_role("button", name="Run").click()
    page.goto("about:blank")  # as when the tab is closed
    page.goto(address)
    ours = page.get_by_role("row").filter(has=page.get_by_role("link", name="ours"))
    page.get_by_role("button", name="Run").wait_for(timeout=LONG)
    assert page.locator(".state").all_inner_texts() == ["done"]

    assert (study / "data/raw/ours/export.csv").read_bytes() == (KAP / "export.csv").read_bytes()
    for link, file in (("Workbook", "tables.xlsx"), ("Word file", "report.docx")):
        with page.expect_download() as download:
            ours.get_by_role("link", name=link).click()
        assert Path(download.value.path()).read_bytes() == (study / "results/surveys/ours" / file).read_bytes()
    ours.get_by_role("link", name="Report").click()
    page.get_by_role("heading", name="Example survey of knowledge").wait_for()
    page.wait_for_load_state()
    assert page.evaluate("document.images.length > 0 && [...document.images].every(image => image.naturalWidth)")
    links = page.evaluate("[...document.links].filter(link => link.origin == origin).map(link => link.pathname)")
    assert {link.rpartition("/")[2] for link in links} >= {"index.html", "report.docx", "tables.xlsx"}
    assert all(page.request.get(urljoin(address, link)).ok for link in set(links))
    assert [said for said in page.errors if not str(said).startswith("data:")] == []

    # The models read only these tables, so the shipped survey need not go through them.
    shutil.copytree(KAP, study / "data/raw/shipped")
    estimate = [sys.executable, "-m", "awarenet", "run", str(study), "results/surveys/shipped/indicators.csv"]
    subprocess.run(estimate, check=True, capture_output=True)
    shipped = tables_in(study / "results/surveys/shipped")
    assert {"indicators.csv", "parameters.csv", "subgroups.csv", "associations.csv"} <= shipped.keys()
    assert shipped.items() <= tables_in(study / "results/surveys/ours").items()

    with (study / "data/raw/ours/survey.yaml").open("a") as settings:
        settings.write("population: 5000\n")
    page.goto(address)
    assert ours.locator(".state").filter(has_not_text="being read").inner_text() == "out of date"


def test_a_drop_needs_no_other_click_and_hostile_text_stays_text(page, server, raw):
    hostile = "<img src=x onerror=alert(1)>'\"</textarea></option>"
    cell = hostile.replace('"', '""')
    content = f'"{cell}",net_use\n' + f'"{cell}",always\n' * 40 + "No,never\n" * 40 + f'No,"{cell}!!x"\n'
    page.goto(server.address)
    carry = "text => { const held = new DataTransfer(); held.items.add(new File([text], 'a.csv')); return held }"
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(carry, content)})
    page.get_by_text("Added a.csv.").wait_for()
    for screen in ("Problems", "Questionnaire"):
        page.get_by_role("link", name=screen, exact=True).click()
        page.get_by_text(hostile).first.wait_for()
        assert page.locator("img").count() == 0
    Question(page, hostile, None, "A scale")
    assert page.locator("img").count() == 0
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Settings as text").click()
    assert page.locator("textarea").last.input_value() == (raw / "a/questionnaire.yaml").read_text(encoding="utf-8")
    assert page.errors == []


def test_the_keyboard_orders_a_scale_and_no_screen_is_too_wide(page, server, raw):
    folder_of(raw / "a", [["trust"], *[["Much"]] * 9, *[["Little"]] * 8, *[["Don't know"]] * 3])
    page.goto(f"{server.address}surveys/a/questionnaire")
    page.get_by_label("Read as").focus()
    page.keyboard.press("ArrowDown")
    page.locator("[aria-busy]").wait_for(state="detached")
    page.keyboard.press("ArrowDown")
    page.get_by_text("From the lowest to the highest").wait_for()
    page.locator("[aria-busy]").wait_for(state="detached")
    assert page.evaluate("document.activeElement.name") == "r0.role"
    page.get_by_label("Move Little up").press("Enter")
    assert page.evaluate("document.activeElement.ariaLabel") == "Move Little up"
    page.get_by_label("Add an answer").fill("Fully")
    page.keyboard.press("Enter")
    page.get_by_label("Move Fully up").wait_for()
    page.locator("[aria-busy]").wait_for(state="detached")
    page.get_by_label("Another score").fill("faith")
    page.keyboard.press("Enter")
    page.get_by_role("combobox", name="Score").select_option("faith")
    page.get_by_label("Title").press("Enter")
    page.get_by_text("Faith score").wait_for()
    written = (raw / "a/questionnaire.yaml").read_text()
    assert "answers: {Little: Little, Much: Much, Don't know: missing, Fully: Fully}" in written
    for screen in ("", "surveys/a/", "surveys/a/questionnaire", "surveys/a/problems", "surveys/a/text"):
        page.goto(server.address + screen)
        for width in (400, 1024):
            page.set_viewport_size({"width": width, "height": 640})
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (screen, width)
    assert page.errors == []
