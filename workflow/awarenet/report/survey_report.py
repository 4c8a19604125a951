"""Write a survey's figures, and then its report for the browser, for Word and as a workbook."""

from pathlib import Path

from awarenet.report import areas, focus, groups, non_users, sample, sentences, what_if
from awarenet.report.content import Report, read_report
from awarenet.report.html import filled
from awarenet.report.numbers import style_of
from awarenet.report.results import ModelResults, SurveyResults
from awarenet.report.section import Part
from awarenet.report.sections import SECTIONS
from awarenet.report.word.manuscript import write_manuscript
from awarenet.report.workbook.full_tables import full_sheets, without_malaria
from awarenet.report.workbook.readable import readable_sheets
from awarenet.report.workbook.writing import write_workbook
from awarenet.results.provenance import PROVENANCE, Outcome, Provenance, ReportInputs
from awarenet.tables import write_text

_USED_BY_TEMPLATES = (areas, focus, groups, non_users, sample, sentences, what_if)
_IN_THE_HEADLINE = {"b": "net use", "access": "access", "M": "awareness", "prevalence": "prevalence"}


def draw_survey_figures(results: Path) -> None:
    survey = SurveyResults(results)
    survey.figures.mkdir(exist_ok=True)
    for section in SECTIONS:
        if section.draw:
            section.draw(survey)


def draw_model_figures(results: Path) -> None:
    model = ModelResults(results)
    for section in SECTIONS:
        if section.draw_for_model:
            section.draw_for_model(model)


def write_report(processed: Path, results: Path, evidence: Path, inputs: ReportInputs) -> None:
    report = read_report(processed, results, evidence, inputs)
    shown = [section for section in SECTIONS if section.is_shown(report)]
    helpers = {module.__name__.rpartition(".")[2]: module for module in _USED_BY_TEMPLATES}
    page = filled(results / "report.html", "report.html", parts=Part, sections=shown, **helpers, **vars(report))

    tables = {name: table for section in SECTIONS for each in section.sheets for name, table in each(report).items()}
    if not (report.models or report.statistics.mentions_malaria):
        tables = without_malaria(report, tables)
    write_workbook(results / "tables.xlsx", report.title, [*readable_sheets(report), *full_sheets(report, tables)])
    write_manuscript(results / "report.docx", page, shown)
    PROVENANCE.write(results, Provenance(**vars(inputs), outcome=_outcome(report)))
    write_text(results / "report.html", page)  # This goes last, since it marks the survey as done.


def _outcome(report: Report) -> Outcome:
    measured = {**report.nets, **report.scores}
    facts = [report.reading.respondents_in_words(report.statistics.design.respondents)]
    in_words = _IN_THE_HEADLINE | ({} if report.statistics.awareness_is_of_malaria else {"M": "mean score"})
    for name, words in in_words.items():
        if found := measured.get(name):
            facts.append(f"{words} {style_of(found.unit)(found.estimate)}")
    use = report.nets.use
    return Outcome(", ".join(facts), use.estimate if use else None, len(report.warnings))
