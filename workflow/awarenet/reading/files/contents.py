"""Sort a survey's sheets into those that may hold answers and those that describe the questions."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from awarenet.errors import InputError
from awarenet.questionnaire.xlsform.reading import FormSheets, form_part
from awarenet.reading.files.dictionary import DictionaryEntry, apply_dictionary, is_dictionary, read_dictionary
from awarenet.reading.files.folder import Opener
from awarenet.reading.files.misplaced import check_settings_are_used
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.settings import SurveySettings
from awarenet.yamlfile import Document


@dataclass(frozen=True)
class Contents:
    sheets: list[Sheet]
    forms: list[Sheet]  # These are the sheets of any XLSForms.
    dictionary: dict[str, DictionaryEntry]

    def form_sheets(self) -> list[FormSheets]:
        def rows(file: str, part: str) -> list[list[str]]:
            sheet = next((s for s in self.forms if s.file == file and _part(s) == part), None)
            return sheet.load(range(len(sheet.top[0]))).to_numpy().tolist() if sheet else []

        files = dict.fromkeys(sheet.file for sheet in self.forms)
        return [FormSheets(file, rows(file, "survey"), rows(file, "choices"), rows(file, "settings")) for file in files]


def open_survey(path: Path, settings: SurveySettings, document: Document, issue_log: IssueLog) -> Contents:
    if not path.exists():
        raise InputError(path, "there is no such file or folder.", "Check the path.")
    opened = list(Opener(settings, issue_log.skip).survey(path))
    dictionaries, forms = list(filter(is_dictionary, opened)), _form_sheets(opened)
    entries = {entry.name: entry for sheet in dictionaries for entry in read_dictionary(sheet)}
    sheets = [sheet for sheet in opened if sheet not in dictionaries and sheet not in forms]
    for sheet in sheets:
        apply_dictionary(entries, sheet)
    for sheet in dictionaries:
        issue_log.skip(sheet.name, "a data dictionary, used for wording and labels")
    for sheet in forms:
        issue_log.skip(sheet.name, "part of an XLSForm, not answers")
    seen = [name for sheet in opened for name in (sheet.file, sheet.name)] + [each.file for each in issue_log.skipped]
    check_settings_are_used(path, seen, settings, document, issue_log)
    return Contents(sheets, forms, entries)


def _part(sheet: Sheet) -> str | None:
    return form_part(sheet.top)


def _form_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    files = {sheet.file for sheet in sheets if _part(sheet) == "survey"}
    return [sheet for sheet in sheets if sheet.file in files and _part(sheet)]
