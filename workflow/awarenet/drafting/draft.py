"""From a survey's folder to its `questionnaire.yaml`: the order of the steps."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from awarenet.drafting.columns import Column, read_columns
from awarenet.drafting.entries import Draft, Entry
from awarenet.drafting.from_form import columns_of, from_question, with_skip_rules
from awarenet.drafting.from_tally import from_tallies
from awarenet.drafting.from_values import from_column
from awarenet.drafting.our_fields import as_field, attribute_of, design_of, field_of, with_suggestion
from awarenet.drafting.rendering import render
from awarenet.drafting.screening import DATES, FREE_TEXT, IDS, PERSONAL, TOOLS_OWN, name_words, why_left_out
from awarenet.drafting.tick_groups import TickGroup, tick_groups
from awarenet.errors import InputError, plural, some
from awarenet.paths import QUESTIONNAIRE_FILE, RAW, SURVEY_FILE
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.catalog import recognised_questionnaire
from awarenet.questionnaire.questions import MOST_TICKS, Kind
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS
from awarenet.questionnaire.xlsform.reading import FormQuestion, form_title, read_form
from awarenet.reading.files.contents import Contents, open_survey
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import holds_households
from awarenet.reading.layout.wording import FILLERS
from awarenet.reading.tallies.counts import tally_header
from awarenet.settings import SurveySettings, read_survey_settings
from awarenet.text import slug, tidy, unused_name

_NOT_QUESTIONS = {"id": IDS, "household": IDS, "enumerator": PERSONAL} | dict.fromkeys(
    ("date", "start", "end", "duration"), DATES
)
_WORDS_IN_A_NAME = 4


def write_draft(folder: Path) -> str:
    """Returns what to tell the user."""
    target = folder / QUESTIONNAIRE_FILE
    if not folder.is_dir() or folder.absolute().parts[-2:] == RAW.parts:
        hint = f"Put the export in a folder of its own under {RAW.as_posix()}/, and name that folder."
        raise InputError(folder, "this is not a survey's folder.", hint)
    settings, document = read_survey_settings(folder / SURVEY_FILE)
    if settings.questionnaire:
        raise document.error(
            ("questionnaire",), "this survey has a questionnaire.", "Remove the line, to draft another."
        )
    if target.exists() or target.is_symlink():
        raise InputError(target, "it exists, and a draft never replaces one.", "Move it away, to draft another.")
    contents = open_survey(folder, settings, document, IssueLog())
    draft = draft_from(contents, settings)
    left_out = "".join(f"\n  {reason}: {some(headers, 8)}" for reason, headers in draft.left_out.items())
    if not any(entry.kind or entry.name in FIELDS for entry in draft.entries):
        hint = "Add an export with a header row and a row a respondent, or the team's XLSForm."
        raise InputError(folder, f"no question was found here.{left_out}", hint)
    with target.open("x", encoding="utf-8", newline="\n") as file:
        file.write(render(draft))
    said = f"Wrote {target}, with {plural(len(draft.entries), 'question')}. Its comments say what is left to decide."
    if shipped := recognised_questionnaire(sheet.top[0] for sheet in contents.sheets if sheet.top):
        said += (
            f"\nThese files are those of the shipped questionnaire '{shipped.stem}', which has their design and net "
            "indicators. The draft takes its place: remove the draft to get those."
        )
    return f"{said}\nLeft out:{left_out}" if left_out else said


def draft_from(contents: Contents, settings: SurveySettings) -> Draft:
    sheets = [sheet for sheet in contents.sheets if not settings.for_file(sheet.file, sheet.name).skip]
    if tallies := list(filter(tally_header, sheets)):
        return Draft(sources=[sheet.name for sheet in tallies], entries=list(from_tallies(tallies)))
    columns, other_sheets = read_columns(sheets)
    drafter = _Drafter(columns, contents, settings)
    for form in contents.form_sheets():
        drafter.draft.title = drafter.draft.title or form_title(form)
        drafter.draft.sources.append(form.file)
        drafter.add_form(list(read_form(form)))
    drafter.add_other_columns()
    if other_sheets:
        drafter.draft.left_out["sheets that are not of these respondents"] = other_sheets
    return drafter.finished()


class _Drafter:
    """Settles each column once: as a question, as a field of ours, or as left out."""

    def __init__(self, columns: Sequence[Column], contents: Contents, settings: SurveySettings) -> None:
        self.columns, self.names = columns, name_words(columns)
        self.dictionary = {tidy(entry.wording): entry for entry in contents.dictionary.values()} | contents.dictionary
        self.draft = Draft(sources=list(dict.fromkeys(column.table for column in columns)))
        self.entries: dict[str, Entry] = {}
        self.index = HeaderIndex([column.texts for column in columns])
        self.is_our_form = bool(self.index.find(CONSENT_HEADERS))
        self.is_of_households = holds_households(self.index, settings.columns)
        self.reserved = set(settings.columns)  # these names and their columns are settled in survey.yaml
        self.resolved = {columns[i] for headers in settings.columns.values() for i in self.index.find(headers)}
        ranked = sorted((found, i) for i, column in enumerate(columns) if (found := attribute_of(column)))
        best = {name: columns[i] for (name, _), i in reversed(ranked)}
        self.attributes = {column: name for name, column in best.items() if name not in self.reserved}

    def finished(self) -> Draft:
        entries = [with_suggestion(entry, self.entries) for entry in self.entries.values()]
        if not any(entry.kind or entry.name in FIELDS for entry in entries):  # survey.yaml may have named them all
            entries += [Entry(name, None, "") for name in FIELDS if name in self.reserved]
        return replace(self.draft, entries=entries)

    def add_form(self, questions: Sequence[FormQuestion]) -> None:
        found = columns_of(questions, self.columns)
        filter_questions: dict[str, Entry] = {}
        for question in questions:
            own = found.get(question.name, [])
            entry = from_question(question, own)
            if entry is None or question.name in self.entries or self.resolved.intersection(own):
                continue
            if isinstance(entry, str) and own and self.attributes.get(own[0]) in ("site", "zone", "age"):
                continue  # typed in, but a field of ours, which the columns give
            self.resolved.update(own)
            if isinstance(entry, Entry) and (reason := self._why_not(question, own)):
                entry = reason
            if isinstance(entry, str):
                if own or entry != TOOLS_OWN:
                    self.draft.left_out[entry].append(question.name)
                continue
            if own and (part := design_of(own[0])):
                self._suggest_design(part, own[0])
                if part != "weight":
                    continue
            filter_questions[entry.name] = entry = with_skip_rules(entry, question, filter_questions)
            if entry.name == "age" and entry.kind is Kind.NUMBER:
                entry = Entry("age", None, entry.header)
            elif entry.name in FIELDS:
                entry = self._as_field(entry, entry.name) or entry
            self.entries[entry.name] = entry

    def _why_not(self, question: FormQuestion, own: Sequence[Column]) -> str | None:
        if question.in_repeat and not own and self.columns:
            return "questions in a repeat group"
        if not own:
            return "questions of the form that no file has" if self.columns else None
        reason = _NOT_QUESTIONS.get(self.attributes.get(own[0], "")) or why_left_out(own[0])
        is_sure = question.type != "select_multiple" and (question.type != "decimal" or reason == PERSONAL)
        return reason if is_sure and not design_of(own[0]) else None

    def add_other_columns(self) -> None:
        left = [column for column in self.columns if column not in self.resolved]
        plain = [
            column for column in left if not (column.is_the_tools or field_of(column) or column in self.attributes)
        ]
        groups = {group.columns[0]: group for group in tick_groups(plain) if len(group.answers) <= MOST_TICKS}
        self.resolved.update(column for group in groups.values() for column in group.columns)
        for column in left:
            if column in groups:
                self._add_group(groups[column])
            elif column not in self.resolved and (reason := self._add_column(column)):
                self.draft.left_out[reason].append((column.header if column.header[0] != "#" else column.texts[0])[:60])

    def _add_group(self, group: TickGroup) -> None:
        remark = "These columns were taken for one select-all question. If each is a question, list each by its header."
        name = self._name(group.header if group.header[0] != "#" else group.wording)
        self.entries[name] = Entry(
            name, Kind.SEVERAL, group.header, group.wording, group.answers, remarks=(remark,) * (not group.is_certain)
        )

    def _add_column(self, column: Column) -> str | None:
        """Returns why it was left out, if it was."""
        attribute, described = self.attributes.get(column, ""), self.dictionary.get(column.texts[0])
        if part := design_of(column):
            self._suggest_design(part, column)
            return None
        if attribute in ("site", "zone", "age") and attribute not in self.entries and not column.is_the_tools:
            self.entries[attribute] = Entry(attribute, None, column.header)
            return None
        if described and described.is_identifier:
            return PERSONAL
        if reason := why_left_out(column) or _NOT_QUESTIONS.get(attribute):
            return reason
        if described and described.type in ("text", "notes") and not column.numbers:
            return FREE_TEXT
        name = self._name("sex" if attribute == "sex" else column.header if column.header[0] != "#" else column.wording)
        entry = from_column(name, column, self.names)
        if isinstance(entry, str):
            return entry
        if described and described.type in ("text", "calc", "slider"):
            entry = replace(entry, kind=Kind.NUMBER, answers={}, remarks=())
        entry = self._as_field(entry, field_of(column) or name) or entry
        self.entries[entry.name] = entry
        return None

    def _as_field(self, entry: Entry, name: str) -> Entry | None:
        if name not in FIELDS or name in self.reserved or name in self.entries:
            return None
        if FIELDS[name].plain_name and self.is_our_form:
            return Entry(name, None, entry.header)
        return as_field(entry, name) if self.is_of_households or not FIELDS[name].plain_name else None

    def _suggest_design(self, part: str, column: Column) -> None:
        if not (self.is_our_form and part == "cluster"):
            self.draft.design.append((part, column.header))

    def _name(self, header: str) -> str:
        """The header itself if it is a name, and otherwise its first words that carry meaning."""
        name = header.rpartition("/")[2] if " " not in header else ""
        if not re.fullmatch(r"[A-Za-z][\w.-]*", name):
            bracketed = re.search(r"\[(.+)\]$", header)  # the row of a grid
            said = slug(bracketed[1] if bracketed else header, 200).split("_")
            name = "_".join([word for word in said if word not in FILLERS][:_WORDS_IN_A_NAME])
            name = name if name[:1].isalpha() else f"q{name or len(self.entries) + 1}"
        later_fields = {*self.attributes.values()} - {"sex"} | self.reserved
        return unused_name(name, {*self.entries, *later_fields})
