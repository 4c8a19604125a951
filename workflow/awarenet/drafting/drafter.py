"""Decide what each column of a survey is: a question, a built-in field, a design variable, or left out."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Draft, Entry, Reason
from awarenet.drafting.from_form import columns_of, from_question, with_skip_rules
from awarenet.drafting.from_values import from_column
from awarenet.drafting.lettered_groups import lettered_groups
from awarenet.drafting.our_fields import (
    as_field,
    attribute_of,
    design_of,
    field_of,
    likelihood_of_weight,
    with_suggestion,
)
from awarenet.drafting.peoples_names import asks_for_a_name, look_like_full_names, repeats_names
from awarenet.drafting.screening import (
    DATES,
    FREE_TEXT,
    IDS,
    PERSONAL,
    TOOLS_OWN,
    answer_texts,
    is_usual_answer,
    name_words,
    why_left_out,
)
from awarenet.drafting.shared_scales import with_shared_scales
from awarenet.drafting.tick_groups import TickGroup, tick_groups
from awarenet.drafting.typed_text import is_typed_text
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.questions import MOST_TICKS, Kind
from awarenet.questionnaire.vocabulary import OF_A_NET
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS
from awarenet.questionnaire.xlsform.reading import FormQuestion, plain_label
from awarenet.reading.files.contents import Contents
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import holds_households
from awarenet.reading.layout.weight_columns import Likelihood, has_body_measures, usual_rank
from awarenet.reading.layout.wording import FILLERS
from awarenet.settings import SurveySettings
from awarenet.text import slug, tidy, unused_name

_KEPT_ATTRIBUTES = ("site", "zone", "age")
_LEFT_OUT_ATTRIBUTES = {
    "id": IDS,
    "household": IDS,
    "enumerator": PERSONAL,
    "date": DATES,
    "start": DATES,
    "end": DATES,
    "duration": DATES,
}
_WORDS_IN_A_NAME = 4
_UNCERTAIN_GROUP = (
    "These columns were read as one select-all question. If they are separate questions, list each by its header."
)
_MAY_BE_NAMES = "If these answers are people's names, remove this question before you share the draft or its results."


class Drafter:
    """Builds a draft in which each column is resolved once. Add the XLSForms first, and then the other columns."""

    def __init__(self, columns: Sequence[Column], contents: Contents, settings: SurveySettings) -> None:
        self.columns = columns
        self.name_words = name_words(columns)
        self.dictionary = {tidy(entry.wording): entry for entry in contents.dictionary.values()} | contents.dictionary
        self.draft = Draft(sources=list(dict.fromkeys(column.table for column in columns)))
        self.entries: dict[str, Entry] = {}
        self.from_values: dict[Column, Entry] = {}  # the single-choice entries whose answers come from their cells
        self.to_the_left = {column: before for before, column in pairwise(columns)}
        index = HeaderIndex([column.texts for column in columns])
        self.is_our_form = bool(index.find(CONSENT_HEADERS))  # the data come from an XLSForm that awarenet wrote
        self.has_body_measures = has_body_measures(column.texts for column in columns)
        self.is_of_households = holds_households(index, settings.columns)
        self.reserved = set(settings.columns)  # survey.yaml already gives these names their columns
        self.resolved = {columns[i] for headers in settings.columns.values() for i in index.find(headers)}
        self.attributes = {
            column: name for name, column in _attribute_columns(columns).items() if name not in self.reserved
        }

    def finished(self, suggests_fields: bool = True) -> Draft:
        entries = list(self.entries.values())
        if suggests_fields:
            entries = [with_suggestion(entry, self.entries) for entry in entries]
        if not any(entry.is_question for entry in entries):  # survey.yaml may have named them all
            entries += [Entry(name, None, "") for name in FIELDS if name in self.reserved]
        design = sorted(self.draft.design, key=lambda suggestion: usual_rank(suggestion[1]))
        return replace(self.draft, entries=entries, design=design)

    def add_entries(self, entries: Sequence[Entry]) -> None:
        """Add entries that are already decided, for columns that the drafter was not given."""
        self.entries |= {entry.name: entry for entry in entries}

    def add_form(self, questions: Sequence[FormQuestion]) -> None:
        """Add the questions of an XLSForm, with their skip logic."""
        found = columns_of(questions, self.columns)
        filter_questions: dict[str, Entry] = {}
        for question in questions:
            columns = found[question.name]
            entry = self._resolve_question(question, columns)
            if entry is None:
                continue
            if columns and (variable := design_of(columns[0], self.has_body_measures)):
                self._suggest_design(variable, columns[0])
                if likelihood_of_weight(columns[0]) is not Likelihood.POSSIBLE:  # it may be a question on body weight
                    continue
            entry = with_skip_rules(entry, question, filter_questions)
            filter_questions[entry.name] = entry
            if entry.name == "age" and entry.kind is Kind.NUMBER:
                entry = Entry("age", None, entry.header)
            else:
                entry = self._as_field(entry, entry.name) or entry
            self.entries[entry.name] = entry

    def _resolve_question(self, question: FormQuestion, columns: Sequence[Column]) -> Entry | None:
        """Return the entry for a question of the form, or None if it is left out or left to `add_other_columns`."""
        entry = from_question(question, columns)
        if entry is None or question.name in self.entries or self.resolved.intersection(columns):
            return None
        if isinstance(entry, Reason) and columns and self._is_kept_whatever_its_type(columns[0]):
            return None
        self.resolved.update(columns)
        if isinstance(entry, Entry):
            entry = self._why_question_is_left_out(question, columns) or entry
        if isinstance(entry, Entry):
            return entry
        if columns or entry != TOOLS_OWN:
            self.draft.left_out[entry].append(question.name)
        return None

    def _is_kept_whatever_its_type(self, column: Column) -> bool:
        """A form may ask for an attribute as free text, and may calculate a weight."""
        return self.attributes.get(column) in _KEPT_ATTRIBUTES or likelihood_of_weight(column) is Likelihood.LIKELY

    def _why_question_is_left_out(self, question: FormQuestion, columns: Sequence[Column]) -> Reason | None:
        if _asks_for_a_name(question):
            return PERSONAL
        if not self.columns:  # the folder holds a form, and no export yet
            return None
        if not columns:
            return "questions in a repeat group" if question.in_repeat else "questions of the form that no file has"
        if question.type == "select_multiple" or design_of(columns[0]):
            return None
        reason = _LEFT_OUT_ATTRIBUTES.get(self.attributes.get(columns[0], "")) or why_left_out(columns[0])
        if question.type == "decimal" and reason != PERSONAL:  # a measurement can look like a coordinate
            return None
        return reason

    def add_other_columns(self) -> None:
        """Add the columns that neither a form nor survey.yaml describes."""
        self._add_numbered_net_fields()
        remaining = [column for column in self.columns if column not in self.resolved]
        groups = self._tick_groups_in(remaining)
        for group in groups.values():
            self.resolved.update(group.columns)
        for column in remaining:
            if column in groups:
                self._add_group(groups[column])
            elif column not in self.resolved and (reason := self._add_column(column)):
                self.draft.left_out[reason].append(_header_or(column.header, column.texts[0])[:60])
        self.entries |= {entry.name: entry for entry in with_shared_scales(self.from_values)}

    def _add_numbered_net_fields(self) -> None:
        """Columns such as net_slept_under_1 and net_slept_under_2 are one field of a list of nets."""
        index = HeaderIndex([column.texts for column in self.columns])
        for name in sorted(OF_A_NET - self.reserved - self.entries.keys()):
            if numbered := index.numbered([name]):
                self.entries[name] = Entry(name, None, name)
                self.resolved.update(self.columns[i] for i in numbered)

    def _tick_groups_in(self, columns: Sequence[Column]) -> dict[Column, TickGroup]:
        """Return the select-all questions among these columns, each under its first column."""
        candidates = [
            column for column in columns if not (column.is_metadata or field_of(column) or column in self.attributes)
        ]
        groups = list(lettered_groups(candidates))
        lettered = {column for group in groups for column in group.columns}
        groups += tick_groups([column for column in candidates if column not in lettered])
        return {group.columns[0]: group for group in groups if len(group.answers) <= MOST_TICKS}

    def _add_group(self, group: TickGroup) -> None:
        if asks_for_a_name([group.header, group.wording], list(group.answers.values())):
            self.draft.left_out[PERSONAL].append(group.header[:60])
            return
        remarks = group.remarks if group.is_certain else (*group.remarks, _UNCERTAIN_GROUP)
        name = self._new_name(_header_or(group.header, group.wording))
        self.entries[name] = Entry(name, Kind.SEVERAL, group.header, group.wording, group.answers, remarks=remarks)

    def _add_column(self, column: Column) -> Reason | None:
        """Add one column to the draft, or return the reason for leaving it out."""
        attribute = self.attributes.get(column, "")
        if variable := design_of(column, self.has_body_measures):
            self._suggest_design(variable, column)
            return None
        if attribute in _KEPT_ATTRIBUTES and attribute not in self.entries and not column.is_metadata:
            self.entries[attribute] = Entry(attribute, None, column.header)
            return None
        return self._why_column_is_left_out(column, attribute) or self._add_as_question(column, attribute)

    def _why_column_is_left_out(self, column: Column, attribute: str) -> Reason | None:
        described = self.dictionary.get(column.texts[0])
        if described and described.is_identifier:
            return PERSONAL
        if reason := why_left_out(column) or _LEFT_OUT_ATTRIBUTES.get(attribute):
            return reason
        if described and described.type in ("text", "notes") and not column.numbers:
            return FREE_TEXT
        if repeats_names(answer_texts(column), self.name_words):
            return PERSONAL
        return FREE_TEXT if is_typed_text(column, self.to_the_left.get(column)) else None

    def _add_as_question(self, column: Column, attribute: str) -> Reason | None:
        """Add the column as a question, or return the reason why its cells do not make one."""
        name = self._new_name("sex" if attribute == "sex" else _header_or(column.header, column.wording))
        entry = from_column(name, column, self.name_words)
        if isinstance(entry, Reason):
            return entry
        described = self.dictionary.get(column.texts[0])
        if described and described.type in ("text", "calc", "slider"):
            entry = replace(entry, kind=Kind.NUMBER, answers={}, remarks=())
        if len(column.texts) == 1 and " " not in column.wording and look_like_full_names(entry.answers.values()):
            entry = replace(entry, remarks=(*entry.remarks, _MAY_BE_NAMES))
        entry = self._as_field(entry, field_of(column) or name) or entry
        self.entries[entry.name] = entry
        if entry.kind is Kind.ONE and not column.labels:
            self.from_values[column] = entry
        return None

    def _as_field(self, entry: Entry, name: str) -> Entry | None:
        """Return the entry as the built-in field `name`, or None if it cannot be that field."""
        if name not in FIELDS or name in self.reserved or name in self.entries:
            return None
        if FIELDS[name].plain_name:  # the name is an everyday word, so a header alone does not identify the field
            if self.is_our_form:
                return Entry(name, None, entry.header)
            if not self.is_of_households:
                return None
        return as_field(entry, name)

    def _suggest_design(self, variable: str, column: Column) -> None:
        if variable in self.reserved or (variable in self.entries and not self.entries[variable].kind):
            self.draft.left_out["other columns of the sample design"].append(column.header)
        elif not (self.is_our_form and variable == "cluster"):
            self.draft.design.append((variable, column.header))

    def _new_name(self, header: str) -> str:
        """Return an unused name: the header itself if it is a valid name, and otherwise its first meaningful words."""
        name = header.rpartition("/")[2] if " " not in header else ""
        if not re.fullmatch(r"[A-Za-z][\w.-]*", name):
            grid_row = re.search(r"\[(.+)\]$", header)
            header_words = slug(grid_row[1] if grid_row else header, 200).split("_")
            name = "_".join([word for word in header_words if word not in FILLERS][:_WORDS_IN_A_NAME])
            if not name[:1].isalpha():
                name = f"q{name or len(self.entries) + 1}"
        attribute_names = set(self.attributes.values()) - {"sex"}  # sex is drafted as an ordinary question
        return unused_name(name, {*self.entries, *attribute_names, *self.reserved})


def _asks_for_a_name(question: FormQuestion) -> bool:
    """The form's labels and choices may show this where the export has only a short name and codes."""
    choices = [labels[0] for labels in question.choices.values() if labels]
    texts = [question.name, *map(plain_label, question.labels)]
    return not all(map(is_usual_answer, choices)) and asks_for_a_name(texts, choices)


def _attribute_columns(columns: Sequence[Column]) -> dict[str, Column]:
    """Return the column whose header best names each attribute. The first column wins a tie."""
    ranked = sorted((found, i) for i, column in enumerate(columns) if (found := attribute_of(column)))
    return {name: columns[i] for (name, _), i in reversed(ranked)}


def _header_or(header: str, fallback: str) -> str:
    """Return the header, unless it is only a column number such as "#7"."""
    return fallback if header.startswith("#") else header
