"""Turn the differences between the opened form and the submitted form into new data for the two YAML files."""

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

_Pair = tuple[Row, Row]  # a row as it was opened, and as it was submitted


class Changes:
    """`questionnaire` and `settings` hold the data that the user wants, before any merge with other people's edits."""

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
            if row.role != LEFT_OUT:
                self._write_settings(before, row)
        for part_before, part in zip(opened.parts, submitted.parts, strict=True):
            if part != part_before:
                self._write_part(part)
        self._name_the_questionnaire()

    @property
    def questions(self) -> Data:
        return self.questionnaire.get("questions") or {}

    def _free_old_names(self) -> None:
        """Move a question's settings in `survey.yaml` to its new name, or remove them if its role has changed."""
        columns, meanings = dict(_at(self.settings, "columns")), dict(_at(self.settings, "answers"))
        changed = [(before, row) for before, row in self.pairs if before.role and before.key != row.key]
        for before, _ in changed:
            put(self.settings, ["answers", before.key], None)
            put(self.settings, ["columns", before.key], IGNORE if self._is_auto_detected(before.key, columns) else None)
        for before, row in changed:
            if before.is_own and row.is_own:
                put(self.settings, ["columns", row.key], columns.get(before.key))
                put(self.settings, ["answers", row.key], meanings.get(before.key))

    def _is_auto_detected(self, name: str, columns: Data) -> bool:
        """Whether the reader would still find this question by itself, so that it must be told to ignore it."""
        return bool(self.opened.shipped) or (name not in self.questions and name not in columns)

    def _write_questions(self) -> None:
        written = self.questions
        existing = {before.key: (before, row) for before, row in self.pairs if before.role and before.key in written}
        added = [(before, row) for before, row in self.pairs if before.key not in existing and row.key != before.key]
        new_names = {name: row.key for name, (_, row) in existing.items() if row.key != name}
        self.questionnaire["questions"] = _in_written_order(self._entries(existing, added), written, new_names)
        rename_everywhere(self.questionnaire, new_names)
        update_scores_and_groups(self.questionnaire, self.opened, self.submitted)

    def _entries(self, existing: dict[str, _Pair], added: list[_Pair]) -> Data:
        """Return all the entries under `questions`. An entry that has no row in the form stays as it is."""
        written = self.questions
        entries = {name: entry for name, entry in written.items() if name not in existing}
        for before, row in [*existing.values(), *added]:
            if row.role != LEFT_OUT:
                entries[row.key] = changed_entry(written[before.key] if before.key in existing else None, before, row)
        return entries

    def _write_settings(self, before: Row, row: Row) -> None:
        """Update what `survey.yaml` says about a row: its column, its direction and the meanings of its values."""
        is_in_own_file = row.key in self.questions
        has_new_role = before.key != row.key and not (before.is_own and row.is_own)
        if has_new_role or before.headers != row.headers:
            put(self.settings, ["columns", row.key], None if is_in_own_file else one_or_more(row.headers))
        if row.role in self.submitted.roles and self.submitted.roles[row.role].kind is Kind.SCALE:
            self._write_reversal(row)
        self._write_meanings(before, row)

    def _write_meanings(self, before: Row, row: Row) -> None:
        """Remove the meanings that the user has replaced, and add the new ones unless the questionnaire holds them."""
        are_in_questionnaire = row.key in self.questions and (row.is_own or row.role in FIELDS)
        for cell, meaning in new_meanings(before, row).items():
            for earlier in [text for text in _at(self.settings, "answers", row.key) if key(text) == key(cell)]:
                put(self.settings, ["answers", row.key, earlier], None)
            if not are_in_questionnaire:
                put(self.settings, ["answers", row.key, cell], meaning or None)

    def _write_reversal(self, row: Row) -> None:
        listed = _at(self.settings, "likert").get("reverse") or []
        if row.reverse != any(map(row.is_called, listed)):
            names = [name for name in listed if not row.is_called(name)]
            if row.reverse:
                names.append(row.key)
            put(self.settings, ["likert", "reverse"], names or None)

    def _write_part(self, part: Part) -> None:
        entry, headers = _at(self.questionnaire, "questions", part.name), one_or_more(part.headers)
        if self.opened.shipped or "kind" in entry:
            put(self.settings, ["columns", part.name], headers or IGNORE)
            return
        # The reader finds an attribute, and the cluster of our own form, by its header alone. So removing the name is
        # enough only for a design variable that was named. Anything else must be marked as ignored.
        was_named = part.name in self.questions or part.name in _at(self.settings, "columns")
        must_be_ignored = not headers and not (part.name in DESIGN and was_named)
        put(self.settings, ["columns", part.name], IGNORE if must_be_ignored else None)
        put(self.questionnaire, ["questions", part.name], entry | {"header": headers} if headers else None)

    def _name_the_questionnaire(self) -> None:
        if self.opened.names_shipped:
            put(self.settings, ["questionnaire"], self.opened.shipped)
        elif self.opened.is_draft:
            put(self.settings, ["questionnaire"], None)


def _in_written_order(entries: Data, written: Data, new_names: dict[str, str]) -> Data:
    """Keep each entry in its place in the file, even if it is renamed. New entries go last."""
    order = [new_names.get(name, name) for name in written]
    return {name: entries[name] for name in [*order, *entries] if name in entries}


def _at(data: Data, *keys: str) -> Data:
    """Return the mapping under these keys, or an empty one."""
    for each in keys:
        data = data.get(each) or {}
    return data
