"""Write a draft `questionnaire.yaml` for a survey's folder."""

from pathlib import Path

from awarenet.drafting.columns import read_columns
from awarenet.drafting.drafter import Drafter
from awarenet.drafting.entries import Draft
from awarenet.drafting.from_recode import from_recode
from awarenet.drafting.from_tally import from_tallies
from awarenet.drafting.recodes import find_recode
from awarenet.drafting.rendering import design_line, render
from awarenet.errors import InputError, plural, some
from awarenet.paths import QUESTIONNAIRE_FILE, RAW, SURVEY_FILE
from awarenet.questionnaire.catalog import recognised_questionnaire
from awarenet.questionnaire.xlsform.reading import form_title, read_form
from awarenet.reading.files.contents import Contents, open_survey
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.tallies.counts import tally_header
from awarenet.settings import SurveySettings, read_survey_settings


def write_draft(folder: Path) -> str:
    """Write the draft into the folder, and return a message for the user."""
    target = folder / QUESTIONNAIRE_FILE
    if not folder.is_dir() or folder.absolute().parts[-2:] == RAW.parts:
        hint = f"Put the export in a folder of its own under {RAW.as_posix()}/, and name that folder."
        raise InputError(folder, "this is not a survey's folder.", hint)
    settings, document = read_survey_settings(folder / SURVEY_FILE)
    if settings.questionnaire:
        raise document.error(
            ("questionnaire",), "this survey has a questionnaire.", "To draft another, remove this line."
        )
    if target.exists() or target.is_symlink():
        raise InputError(target, "it exists, and a draft never replaces one.", "To draft another, move this file away.")
    contents = open_survey(folder, settings, document, IssueLog())
    draft = draft_from(contents, settings)
    if not draft.has_questions:
        hint = "Add an export with a header row and one row for each respondent, or the team's XLSForm."
        raise InputError(folder, f"no question was found here.{_left_out_lines(draft)}", hint)
    with target.open("x", encoding="utf-8", newline="\n") as file:
        file.write(render(draft))
    return _message(target, draft, contents)


def draft_from(contents: Contents, settings: SurveySettings) -> Draft:
    """Draft from the tallies if there are any, and otherwise from the XLSForms and the columns of the tables."""
    sheets = [sheet for sheet in contents.sheets if not settings.for_file(sheet.file, sheet.name).skip]
    if tallies := list(filter(tally_header, sheets)):
        return Draft(sources=[sheet.name for sheet in tallies], entries=list(from_tallies(tallies)))
    if recode := find_recode(sheets):
        draft = from_recode(recode, contents, settings)
        if others := [sheet.name for sheet in sheets if sheet is not recode.sheet]:
            draft.left_out["other tables, since a recode is read by itself"] = others
        return draft
    columns, other_sheets = read_columns(sheets, settings)
    drafter = Drafter(columns, contents, settings)
    for form in contents.form_sheets():
        drafter.draft.title = drafter.draft.title or form_title(form)
        drafter.draft.sources.append(form.file)
        drafter.add_form(list(read_form(form)))
    drafter.add_other_columns()
    for sheet in other_sheets:
        drafter.draft.left_out["sheets"].append(f"{sheet.file} ({sheet.why})")
    return drafter.finished()


def _message(target: Path, draft: Draft, contents: Contents) -> str:
    lines = [f"Wrote {target}, with {plural(len(draft.entries), 'question')}. Its comments say what is left to decide."]
    lines += draft.notes
    if shipped := recognised_questionnaire(sheet.top[0] for sheet in contents.sheets if sheet.top):
        lines.append(
            f"These files match the shipped questionnaire '{shipped.stem}', which gives their survey design and net "
            "indicators. The draft is used instead of it. To get that design and those indicators, remove the draft."
        )
    if weight := next((header for name, header in draft.design if name == "weight"), None):
        lines.append(
            f"The column '{weight}' may be a sampling weight. All shares and means are unweighted until you uncomment "
            f"this line of the draft: {design_line('weight', weight)}"
        )
    if draft.left_out:
        lines.append(f"Left out:{_left_out_lines(draft)}")
    return "\n".join(lines)


def _left_out_lines(draft: Draft) -> str:
    return "".join(f"\n  {reason}: {some(headers, 8)}" for reason, headers in draft.left_out.items())
