"""Turn the differences between a form as it was opened and as it was sent into changes to the two files' data."""

from awarenet.paths import QUESTIONNAIRE_FILE, SURVEY_FILE
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.roles import IGNORE
from awarenet.text import key
from awarenet.webapp.documents import data_in
from awarenet.webapp.editor.entries import changed_entry, new_meanings, one_or_more
from awarenet.webapp.editor.form import LEFT_OUT, Form, Part, Row
from awarenet.webapp.editor.names import check_names_are_unique, with_fields_joined
from awarenet.webapp.editor.references import rename_everywhere, update_scores_and_groups
from awarenet.webapp.editor.settings_fields import apply_settings_fields
from awarenet.webapp.merging import Data, put


class Changes:
    """`questionnaire` and `settings` are the data that the user wants, had nobody else changed the files."""

    def __init__(self, opened: Form, submitted: Form) -> None:
        submitted = with_fields_joined(opened, submitted)
        self.opened, self.submitted = opened, submitted
        self.questionnaire = data_in(opened.questionnaire_text, QUESTIONNAIRE_FILE)
        self.settings = data_in(opened.settings_text, SURVEY_FILE)
        self.pairs = list(zip(opened.rows, submitted.rows, strict=True))
        check_names_are_unique(submitted)
        apply_settings_fields(opened.settings_fields, submitted.settings_fields, self.settings)
        self._free_old_names()
        if not opened.shipped:
            self._write_questions()
        for before, row in self.pairs:
            self._write_settings(before, row)
        for part_before, part in zip(opened.parts, submitted.parts, strict=True):
            if part != part_before:
                self._write_part(part)
        self._name_the_questionnaire()

    @property
    def questions(self) -> Data:
        return self.questionnaire.get("questions") or {}

    def _free_old_names(self) -> None:
        """What `survey.yaml` says of a question follows its name, and goes once the column is something else."""
        columns, meanings = (dict(self.settings.get(section) or {}) for section in ("columns", "answers"))
        changed = [(before, row) for before, row in self.pairs if before.role and before.key != row.key]
        for before, _ in changed:
            put(self.settings, ["answers", before.key], None)
            would_be_found = self.opened.shipped or (before.key not in self.questions and before.key not in columns)
            put(self.settings, ["columns", before.key], IGNORE if would_be_found else None)
        for before, row in changed:
            if before.is_own and row.is_own:
                put(self.settings, ["columns", row.key], columns.get(before.key))
                put(self.settings, ["answers", row.key], meanings.get(before.key))

    def _write_questions(self) -> None:
        written, questions = self.questions, {}
        rows = {before.key: (before, row) for before, row in self.pairs if before.role and before.key in written}
        added = [(before, row) for before, row in self.pairs if before.key not in rows and row.key != before.key]
        for name, entry in written.items():
            if name not in rows:
                questions[name] = entry
        order = [rows[name][1].key if name in rows else name for name in written]
        for before, row in [*rows.values(), *added]:
            if row.role != LEFT_OUT:
                questions[row.key] = changed_entry(written[before.key] if before.key in rows else None, before, row)
        self.questionnaire["questions"] = {name: questions[name] for name in [*order, *questions] if name in questions}
        rename_everywhere(self.questionnaire, {name: row.key for name, (_, row) in rows.items() if row.key != name})
        update_scores_and_groups(self.questionnaire, self.opened, self.submitted)

    def _write_settings(self, before: Row, row: Row) -> None:
        """The column and the meanings of a question that the survey's own file does not hold."""
        if row.role == LEFT_OUT:
            return
        is_in_own_file = row.key in self.questions
        is_renamed = before.is_own and row.is_own
        if (before.key != row.key and not is_renamed) or before.headers != row.headers:
            put(self.settings, ["columns", row.key], None if is_in_own_file else one_or_more(row.headers))
        if row.role in self.submitted.roles and self.submitted.roles[row.role].kind is Kind.SCALE:
            self._write_reversal(row)
        for cell, meaning in new_meanings(before, row).items():
            for earlier in [text for text in _at(self.settings, "answers", row.key) if key(text) == key(cell)]:
                put(self.settings, ["answers", row.key, earlier], None)
            if not is_in_own_file or not (row.is_own or row.role in FIELDS):
                put(self.settings, ["answers", row.key, cell], meaning or None)

    def _write_reversal(self, row: Row) -> None:
        listed = _at(self.settings, "likert").get("reverse") or []
        if row.reverse != any(map(row.is_called, listed)):
            others = [name for name in listed if not row.is_called(name)]
            put(self.settings, ["likert", "reverse"], others + [row.key] * row.reverse or None)

    def _write_part(self, part: Part) -> None:
        entry, headers = _at(self.questionnaire, "questions", part.name), one_or_more(part.headers)
        if self.opened.shipped or "kind" in entry:
            put(self.settings, ["columns", part.name], headers or IGNORE)
            return
        # An attribute is also found by its header alone, as is the cluster of our own form.
        was_named = part.name in self.questions or part.name in _at(self.settings, "columns")
        is_gone = part.name in DESIGN and was_named
        put(self.settings, ["columns", part.name], None if headers or is_gone else IGNORE)
        put(self.questionnaire, ["questions", part.name], entry | {"header": headers} if headers else None)

    def _name_the_questionnaire(self) -> None:
        if self.opened.names_shipped:
            put(self.settings, ["questionnaire"], self.opened.shipped)
        elif self.opened.is_draft:
            put(self.settings, ["questionnaire"], None)


def _at(data: Data, *keys: str) -> Data:
    for each in keys:
        data = data.get(each) or {}
    return data
