"""What a survey's `survey.yaml` and its questionnaire together ask of the reader."""

import shlex
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from awarenet.errors import suggest
from awarenet.paths import settings_file
from awarenet.questionnaire.building import FIELDS, default_questionnaire, load_questionnaire
from awarenet.questionnaire.catalog import DEFAULT, questionnaire_of, recognised_questionnaire
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.overlay import with_bands, with_fields, with_microscopy, with_reversed, with_statements
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN, RECODABLE
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.roles import AREA, KEEP, TO_FILL_IN
from awarenet.settings import FileSettings, read_survey_settings
from awarenet.text import key
from awarenet.yamlfile import Location

EVERY_STATEMENT = "likert"  # under `answers`


class ReaderConfig:
    """`file` is the questionnaire that the survey has chosen. Without one, the default must be recognised."""

    def __init__(self, survey: Path, recognised: Path | None = None) -> None:
        beside = settings_file(survey)
        settings, document = read_survey_settings(beside)
        file = questionnaire_of(beside, settings.questionnaire, document) or recognised
        self.survey, self.settings, self.document, self.file = survey, settings, document, file
        headers = settings.likert.items
        if len({key(header) for header in headers}) < len(headers):
            raise document.error(("likert", "items"), "a statement is listed twice.", "List it once.")
        sections = [settings.columns, *(own.columns for own in settings.files.values())]
        self.chosen = with_fields(
            load_questionnaire(file) if file else default_questionnaire(),
            [name for name in FIELDS if any(name in columns for columns in sections)],
        )
        self.questionnaire = with_statements(self.chosen, headers)
        self.items = dict(zip(self.questionnaire.awareness, headers, strict=False))
        self.questionnaire = with_reversed(self.questionnaire, [*map(self._scale, settings.likert.reverse)])
        if settings.test == "microscopy":
            self.questionnaire = with_microscopy(self.questionnaire)
        self.questionnaire = with_bands(self.questionnaire, settings.bands, document)
        self.questions = self.questionnaire.questions
        self.selectors = {KEEP + header: header for header in settings.keep}
        self.selectors |= {AREA + header: header for header in (settings.split.by if settings.split else [])}
        self._check(FileSettings(columns=settings.columns, answers=settings.answers), ())
        for pattern, own in settings.files.items():
            self._check(own, ("files", pattern))

    def in_view_of(self, sheets: Sequence[Sheet]) -> "ReaderConfig":
        """With another shipped questionnaire, if the sheets are recognisably its own and no question has been named."""
        settings = self.settings
        named = set(settings.columns).union(*(own.columns for own in settings.files.values()))
        if self.file or settings.likert.items or named - {*ATTRIBUTES, *DESIGN}:
            return self
        recognised = recognised_questionnaire(sheet.top[0] for sheet in sheets if sheet.top)
        return ReaderConfig(self.survey, recognised) if recognised else self

    @property
    def draft_command(self) -> str:
        folder = self.survey if settings_file(self.survey) else self.survey.with_suffix("")
        return f"awarenet draft {shlex.quote((folder.parent if folder.is_file() else folder).as_posix())}"

    @property
    def offer_of_draft(self) -> str:
        return (
            f"If these are questions of your own, describe them in a questionnaire. To start one: {self.draft_command}"
        )

    @property
    def offer_to_confirm(self) -> str:
        return (
            "If you have checked that they are the Hong survey's, say so with 'questionnaire: "
            f"{DEFAULT}' in survey.yaml."
        )

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.questionnaire, self.chosen, confirmed=self.file is not None and self.chosen.shipped)

    @cached_property
    def vital(self) -> set[str]:
        """The questions that feed a parameter or a score. Only their misreading stops a survey."""
        named = set(self.settings.columns).union(*(own.columns for own in self.settings.files.values()))
        fields = {
            column for column, q in self.questions.items() if q.is_field and (column in named or not q.only_if_named)
        }
        fields -= {"stop_reason", "pregnant", "child_age", "slide_result"}
        return self.questionnaire.scored | fields

    def named(self, own: FileSettings) -> dict[str, list[str]]:
        """Every header that the settings name, by the part that its column plays."""
        return {
            **{column: [header] for column, header in self.items.items()},
            **{name if name in DESIGN else self.column(name): headers for name, headers in own.columns.items()},
            **{role: [header] for role, header in self.selectors.items() if header not in own.columns},
        }

    def named_for(self, sheet: Sheet) -> dict[str, list[str]]:
        return self.named(self.settings.for_file(sheet.file, sheet.name))

    def given(self, own: FileSettings, question: Question) -> dict[str, int]:
        """The meanings that `answers` gives to one question's cells, by key."""
        entries = dict(own.answers.get(EVERY_STATEMENT, {})) if question.is_statement else {}
        for name, meanings in own.answers.items():
            entries |= meanings if self.column(name) == question.column else {}
        found = {key(cell): given_meaning(question, text) for cell, text in entries.items()}
        return {cell: meaning for cell, meaning in found.items() if meaning is not None}

    def column(self, name: str) -> str:
        """Settings may call a question by its name or its number, and one of `likert` by its header."""
        if item := next((column for column, header in self.items.items() if key(header) == key(name)), None):
            return item
        questions = self.questionnaire.by_name
        numbered = (q for q in questions.values() if q.number and f"q{q.number}" == key(name))
        question = questions.get(name) or next(numbered, None)
        return question.column if question else name

    def _scale(self, name: str) -> str:
        questions = self.questionnaire.questions
        question = questions.get(self.column(name)) or questions.get(name.lower())
        if question is None or question.kind is not Kind.SCALE:
            known = self.settings.likert.items or [q.name for q in questions.values() if q.kind is Kind.SCALE]
            cause = f"'{name}' is not one of the statements."
            raise self.document.error(("likert", "reverse"), cause, suggest(name, known))
        return question.name

    def _check(self, own: FileSettings, within: Location) -> None:
        for section, others in (("columns", [*ATTRIBUTES, *DESIGN]), ("answers", [EVERY_STATEMENT, *RECODABLE])):
            for name in getattr(own, section):
                if self.column(name) not in self.questions and name not in others:
                    hint = suggest(name, [*self.questionnaire.by_name, *others])
                    raise self.document.error((*within, section, name), f"'{name}' is not a field.", hint)
        for name, headers in own.columns.items():
            if TO_FILL_IN in headers:
                cause = f"the column of {name} is still to be filled in."
                raise self.document.error((*within, "columns", name), cause, "Write its header there.")
        any_statement = Question(EVERY_STATEMENT, EVERY_STATEMENT, Kind.SCALE, "", AGREEMENT)
        for name, meanings in own.answers.items():
            question = self.questions.get(self.column(name), any_statement if name == EVERY_STATEMENT else None)
            for cell, text in meanings.items():
                if question and given_meaning(question, text) is None:
                    hint = f"Use one of: {', '.join(question.choices.names) or 'a number'}, missing."
                    cause = f"'{text}' is no answer to {name}."
                    if text == TO_FILL_IN:
                        cause = f"the meaning of '{cell}' in {name} is still to be filled in."
                    raise self.document.error((*within, "answers", name, cell), cause, hint)
