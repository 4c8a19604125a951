"""The reader's configuration: a survey's `survey.yaml` and its questionnaire, checked against each other."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from pathlib import Path

from awarenet.errors import suggest
from awarenet.paths import settings_file
from awarenet.questionnaire.building import FIELDS, default_questionnaire, load_questionnaire
from awarenet.questionnaire.catalog import DEFAULT, questionnaire_of, recognised_questionnaire
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.overlay import with_bands, with_fields, with_microscopy, with_reversed, with_statements
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN, RECODABLE
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.roles import AREA, IGNORE, KEEP, TO_FILL_IN
from awarenet.settings import FileSettings, SurveySettings, read_survey_settings
from awarenet.text import key
from awarenet.yamlfile import Location

EVERY_STATEMENT = "likert"  # Under the setting `answers`, this name stands for all the Likert statements.
_ANY_STATEMENT = Question(EVERY_STATEMENT, EVERY_STATEMENT, Kind.SCALE, "", AGREEMENT)


class ReaderConfig:
    """Everything that the user has said about how to read one survey.

    Attributes:
        file: The questionnaire file that the survey uses. If it is None, the default questionnaire applies, but
            only if the reader recognises its questions in the data.
        chosen: That questionnaire, with any built-in fields added that the setting `columns` names.
        questionnaire: `chosen`, after the settings `likert`, `test` and `bands` are applied too.
        items: The header of each statement that `likert: items` lists, by the statement's column.
        selectors: The headers that the settings `keep`, `split` and `areas` name, by their roles.
    """

    def __init__(
        self,
        survey: Path,
        recognised: Path | None = None,
        is_final: bool = True,
        settings: SurveySettings | None = None,
    ) -> None:
        """Unless `is_final`, the sheets may still identify a questionnaire, and `in_view_of` checks the settings.

        With `settings`, nothing is read from the survey's folder.
        """
        self.survey = survey
        beside = None if settings else settings_file(survey)
        self.settings, self.document = read_survey_settings(beside)
        self.settings = settings or self.settings
        self.file = questionnaire_of(beside, self.settings.questionnaire, self.document) or recognised
        headers = self.settings.likert.items
        if len({key(header) for header in headers}) < len(headers):
            raise self.document.error(("likert", "items"), "a statement is listed twice.", "List it once.")
        from_file = load_questionnaire(self.file) if self.file else default_questionnaire()
        self.chosen = with_fields(from_file, [name for name in FIELDS if name in self._names_under_columns])
        self.questionnaire = with_statements(self.chosen, headers)
        self.items = dict(zip(self.questionnaire.awareness, headers, strict=False))
        # `likert: reverse` refers to the statements, so it can be resolved only after the two lines above.
        self.questionnaire = self._with_scoring_and_test(self.questionnaire)
        self.questions = self.questionnaire.questions
        self.selectors = {KEEP + header: header for header in self.settings.keep}
        self.selectors |= {AREA + header: header for header in self.settings.area_columns}
        if is_final:
            self._check_settings()

    def _check_settings(self) -> None:
        self._check(FileSettings(columns=self.settings.columns, answers=self.settings.answers), ())
        for pattern, own in self.settings.files.items():
            self._check(own, ("files", pattern))

    @classmethod
    def for_drafting(cls, settings: SurveySettings) -> "ReaderConfig":
        """A draft goes by the settings about tables and columns alone, since its questionnaire does not exist yet."""
        return cls(Path(), is_final=False, settings=SurveySettings(columns=settings.columns, files=settings.files))

    def in_view_of(self, sheets: Sequence[Sheet]) -> "ReaderConfig":
        """Switch to another shipped questionnaire, such as dhs, if the sheets have the headers that identify it.

        This happens only if the user has chosen no questionnaire and has named no question's column.
        """
        if not self.is_confirmed and (recognised := recognised_questionnaire(s.top[0] for s in sheets if s.top)):
            return ReaderConfig(self.survey, recognised)
        self._check_settings()
        return self

    def with_questionnaire(self, questionnaire: Questionnaire) -> "ReaderConfig":
        """The questionnaire must have the same questions, since columns have been matched to them."""
        changed = copy(self)
        changed.questionnaire, changed.questions = questionnaire, questionnaire.questions
        return changed

    @property
    def target_population(self) -> str:
        return self.settings.target_population or self.questionnaire.file.target_population

    @property
    def is_confirmed(self) -> bool:
        """Whether the survey has a questionnaire, or its settings name a question's column."""
        settings = self.settings
        named = [*settings.columns.items(), *(each for own in settings.files.values() for each in own.columns.items())]
        names_a_question = any(name not in (*ATTRIBUTES, *DESIGN) and headers != [IGNORE] for name, headers in named)
        return bool(self.file or settings.likert.items or names_a_question)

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
        """The questions that feed a parameter or a score. Only in these can invalid values be a validation error."""
        named = self._names_under_columns
        fields = {
            column for column, q in self.questions.items() if q.is_field and (column in named or not q.only_if_named)
        }
        fields -= {"stop_reason", "pregnant", "child_age", "slide_result", "unused_reason"}
        return self.questionnaire.scored | fields

    def named(self, own: FileSettings) -> dict[str, list[str]]:
        """List every header that the settings name, by the question, attribute or role that its column holds."""
        return {
            **{column: [header] for column, header in self.items.items()},
            **{name if name in DESIGN else self.column(name): headers for name, headers in own.columns.items()},
            **{role: [header] for role, header in self.selectors.items() if header not in own.columns},
        }

    def named_for(self, sheet: Sheet) -> dict[str, list[str]]:
        return self.named(self.settings.for_file(*sheet.names))

    def given(self, own: FileSettings, question: Question) -> dict[str, int]:
        """Look up the meanings that the setting `answers` gives to one question's cells, by each cell's `key`."""
        entries = dict(own.answers.get(EVERY_STATEMENT, {})) if question.is_statement else {}
        if question.column == "net_treated" and "nets" in self.questions and self.questions["nets"].counted_cells:
            entries |= own.answers.get("nets", {})  # Both are read from the same numbered columns.
        for name, meanings in own.answers.items():
            if self.column(name) == question.column:
                entries |= meanings
        found = {key(cell): given_meaning(question, text) for cell, text in entries.items()}
        return {cell: meaning for cell, meaning in found.items() if meaning is not None}

    def column(self, name: str) -> str:
        """Find a question's column from its name, its number (as in q7), or its header under `likert: items`."""
        if item := next((column for column, header in self.items.items() if key(header) == key(name)), None):
            return item
        questions = self.questionnaire.by_name
        numbered = (q for q in questions.values() if q.number and f"q{q.number}" == key(name))
        question = questions.get(name) or next(numbered, None)
        return question.column if question else name

    @cached_property
    def _names_under_columns(self) -> set[str]:
        """The names that the setting `columns` lists, for the whole survey or for any of its files."""
        names = set(self.settings.columns)
        for own in self.settings.files.values():
            names.update(own.columns)
        return names

    def _with_scoring_and_test(self, questionnaire: Questionnaire) -> Questionnaire:
        questionnaire = with_reversed(questionnaire, [self._scale_name(name) for name in self.settings.likert.reverse])
        if self.settings.test == "microscopy":
            questionnaire = with_microscopy(questionnaire)
        return with_bands(questionnaire, self.settings.bands, self.document)

    def _scale_name(self, name: str) -> str:
        """Resolve an entry of `likert: reverse` to the name of a scale question."""
        questions = self.questionnaire.questions
        question = questions.get(self.column(name)) or questions.get(name.lower())
        if question is None or question.kind is not Kind.SCALE:
            known = self.settings.likert.items or [q.name for q in questions.values() if q.kind is Kind.SCALE]
            cause = f"'{name}' is not one of the statements."
            raise self.document.error(("likert", "reverse"), cause, suggest(name, known))
        return question.name

    def _check(self, own: FileSettings, within: Location) -> None:
        """Check `columns` and `answers`, either of the whole survey or of one entry under `files`."""
        self._check_names(own.columns, (*within, "columns"), [*ATTRIBUTES, *DESIGN])
        self._check_names(own.answers, (*within, "answers"), [EVERY_STATEMENT, *RECODABLE, *self.settings.area_columns])
        for name, headers in own.columns.items():
            if TO_FILL_IN in headers:
                cause = f"the column of {name} is still to be filled in."
                raise self.document.error((*within, "columns", name), cause, "Write its header there.")
        for name, meanings in own.answers.items():
            self._check_meanings(name, meanings, (*within, "answers", name))

    def _check_names(self, names: Iterable[str], within: Location, also_allowed: Sequence[str]) -> None:
        for name in names:
            if self.column(name) not in self.questions and name not in also_allowed:
                hint = suggest(name, [*self.questionnaire.by_name, *also_allowed])
                raise self.document.error((*within, name), f"'{name}' is not a field.", hint)

    def _check_meanings(self, name: str, meanings: Mapping[str, str | None], within: Location) -> None:
        question = self.questions.get(self.column(name), _ANY_STATEMENT if name == EVERY_STATEMENT else None)
        if question is None:
            return  # The name is an attribute, such as site, whose cells may be recoded to any text.
        for cell, text in meanings.items():
            if given_meaning(question, text) is not None:
                continue
            if text == TO_FILL_IN:
                cause = f"the meaning of '{cell}' in {name} is still to be filled in."
            else:
                cause = f"'{text}' is no answer to {name}."
            hint = f"Use one of: {', '.join(question.choices.names) or 'a number'}, missing."
            raise self.document.error((*within, cell), cause, hint)
