"""Build a `Questionnaire` from its file. Every fault is reported with its line, its cause and its mend."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from awarenet.errors import InputError, suggest
from awarenet.questionnaire.catalog import DEFAULT, is_shipped, questionnaire_file, read_questionnaire_file
from awarenet.questionnaire.choices import MISSING, USUAL_CHOICES, Choices, own_choices
from awarenet.questionnaire.file import FieldEntry, QuestionEntry, QuestionnaireFile
from awarenet.questionnaire.questions import MOST_TICKS, Kind, Question, Questionnaire, Score, SkipRule
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DECLINED, DESIGN, RECODABLE, USUAL_GROUPS
from awarenet.text import spelling, tidy
from awarenet.yamlfile import Document, Location, read_own_yaml

FIELDS = {name: FieldEntry(**entry) for name, entry in read_own_yaml(Path(__file__).with_name("fields.yaml")).items()}
# What the reader and responses.csv call their own columns.
_RESERVED = {*FIELDS, *ATTRIBUTES, *DESIGN, "file", "row", "area", "is_member", "household_size_used", "household_nets"}
_KINDS = "one, several, scale or number"
# The keys that only some kinds of question take.
_TAKEN_BY = {
    "answers": {Kind.ONE, Kind.SEVERAL, Kind.SCALE},
    "unlisted": {Kind.ONE, Kind.SEVERAL},
    "right": {Kind.ONE, Kind.SEVERAL},
    "reverse": {Kind.SCALE},
    "compare_reversed": {Kind.SCALE},
    "range": {Kind.NUMBER},
    "count": {Kind.NUMBER},
}


def load_questionnaire(file: Path) -> Questionnaire:
    document = read_questionnaire_file(file)
    return build(document.parse(QuestionnaireFile), document, is_shipped(file))


@cache
def default_questionnaire() -> Questionnaire:
    return load_questionnaire(questionnaire_file(DEFAULT))


def build(file: QuestionnaireFile, document: Document, shipped: bool = False) -> Questionnaire:
    """`document` gives the lines of the file, for errors."""
    return _Builder(file, document, shipped).questionnaire()


class _Builder:
    def __init__(self, file: QuestionnaireFile, document: Document, shipped: bool) -> None:
        self.file, self.document, self.shipped = file, document, shipped
        self.by_name: dict[str, Question] = {}
        self.shared_choices: dict[object, Choices] = {}

    def questionnaire(self) -> Questionnaire:
        entries = self.file.questions
        described = {name: e for name, e in entries.items() if not e.kind and name in ATTRIBUTES | DESIGN}
        for name, entry in described.items():
            self._check_attribute(name, entry)
        asked = {name: self._with_defaults(name, entry) for name, entry in entries.items() if name not in described}
        if not asked:
            raise self.document.error(("questions",), "there is no question.", f"Add one, with a kind: {_KINDS}.")
        for name, entry in asked.items():
            self.by_name[name] = self._question(name, entry)
        questions = [replace(q, skip_rules=self._skip_rules(q, asked[q.name])) for q in self.by_name.values()]
        scores = {name: self._score(name) for name in self.file.scores}
        return Questionnaire(
            self.file,
            self.document,
            {question.column: question for question in self._filters_first(questions)},
            scores=tuple(scores.values()),
            awareness=self._awareness(scores),
            groups=self._groups(),
            columns={name: entry.header or [name] for name, entry in described.items()},
            recodes={name: entry.answers for name, entry in described.items()},
            bands={name: self._bands(name, scores) for name in self.file.bands},
            shipped=self.shipped,
        )

    def _error(self, name: str, key: str | None, cause: str, hint: str) -> InputError:
        return self.document.error(("questions", name, key) if key else ("questions", name), cause, hint)

    def _check_attribute(self, name: str, entry: QuestionEntry) -> None:
        allowed = {"header", "wording", *(["answers"] if name in RECODABLE else [])}
        if extra := sorted(entry.model_fields_set - allowed):
            cause = f"without a kind, '{name}' is our field of that name, which takes no '{extra[0]}'."
            raise self._error(name, extra[0], cause, f"To make it a question of your own, give it a kind: {_KINDS}.")

    def _with_defaults(self, name: str, entry: QuestionEntry) -> FieldEntry:
        """An entry without a kind is one of ours, with whatever the file changes."""
        given = entry.model_dump(exclude_unset=True)
        if entry.kind:
            return FieldEntry(**given)
        ours: Mapping[str, QuestionEntry] = FIELDS
        if name not in FIELDS:
            ours = {**default_questionnaire().file.questions, **FIELDS}
        if name not in ours:
            nearest = suggest(name, [*ours, *ATTRIBUTES, *DESIGN])
            hint = f"Give it a kind: {_KINDS}." + f" {nearest}" * nearest.startswith("Did you mean")
            raise self._error(name, None, f"'{name}' has no kind, and is not one of our fields.", hint)
        usual = ours[name].model_dump(exclude_unset=True)
        if "wording" in given:
            given["also"] = [*given.get("also", usual.get("also", [])), usual["wording"]]
        return FieldEntry(**usual | given)

    def _question(self, name: str, entry: FieldEntry) -> Question:
        kind, is_field = Kind(entry.kind or Kind.ONE), name in FIELDS and not self.file.questions[name].kind
        if "=" in name or not name.strip():
            hint = "Give the question a short name, and its column under 'header'."
            raise self._error(name, None, "a question's name cannot be empty or hold '='.", hint)
        for key, kinds in _TAKEN_BY.items():
            if getattr(entry, key) and kind not in kinds:
                hint = f"Remove it, or make the kind {' or '.join(sorted(kinds))}."
                raise self._error(name, key, f"'{name}' is of the kind {kind}, which takes no '{key}'.", hint)
        if entry.range and entry.range[0] >= entry.range[1]:
            raise self._error(name, "range", "the range runs backwards.", "Write it as [lowest, highest].")
        if twin := next((q for q in self.by_name.values() if entry.number and q.number == entry.number), None):
            raise self._error(name, "number", f"'{twin.name}' has this number too.", "Give each question its own.")
        choices = self._field_choices(name, entry) if entry.scale else self._own_choices(name, entry, kind)
        headers = tuple(entry.header or ())
        worded_header = next((tidy(header) for header in headers if not header.startswith("#")), name)
        return Question(
            name=name,
            column=f"{name} (question)" if name in _RESERVED and not is_field else name,
            kind=kind,
            wording=entry.wording or worded_header,
            choices=choices,
            is_field=is_field,
            right=self._positions(("questions", name, "right"), name, choices, entry.right or []),
            reverse=entry.reverse,
            compare_reversed=entry.compare_reversed,
            limits=entry.range or (-np.inf, np.inf),
            optional=entry.optional,
            hint=entry.hint,
            headers=headers,
            number=entry.number,
            other_wordings=tuple(entry.also),
            other_names=tuple(entry.names),
            subject=tuple(entry.subject),
            only_if_named=entry.plain_name and self.shipped and not headers,
            of_member=entry.of_member,
            counted_cells=tuple(entry.count or ()),
            among=entry.among,
        )

    def _own_choices(self, name: str, entry: QuestionEntry, kind: Kind) -> Choices:
        if kind is Kind.NUMBER:
            return Choices()
        if not entry.answers:
            raise self._error(name, None, f"'{name}' lists no answers.", "Add them, as in answers: [Yes, No].")
        if blank := [cell for cell, label in entry.answers.items() if not label.strip()]:
            raise self._error(name, "answers", f"the answer '{blank[0]}' has no label.", "Give it one, or remove it.")
        same = (tuple(entry.answers.items()), entry.unlisted)
        choices = self.shared_choices.get(same) or own_choices(entry.answers, entry.unlisted)
        self.shared_choices[same] = choices
        if len(choices.labels) < (2 if kind is Kind.SCALE else 1):
            raise self._error(name, "answers", f"'{name}' has too few answers.", "List them all; a scale needs two.")
        if kind is Kind.SEVERAL and len(choices.labels) > MOST_TICKS:
            cause = f"'{name}' has {len(choices.labels)} answers, and the limit for this kind is {MOST_TICKS}."
            raise self._error(name, "answers", cause, "Give rare answers one label, or make two questions of it.")
        return choices

    def _field_choices(self, name: str, entry: FieldEntry) -> Choices:
        """Here `answers` says which of our answers each of the file's means."""
        usual, location = USUAL_CHOICES[str(entry.scale)], ("questions", name, "answers")

        def meaning(text: str) -> int:
            return DECLINED if spelling(text) == MISSING else self._positions(location, name, usual, [text])[0]

        if not entry.answers and not entry.unlisted:
            return usual
        written = {spelling(cell): meaning(label) for cell, label in entry.answers.items()}
        return replace(usual, written=written, unlisted=meaning(entry.unlisted) if entry.unlisted else None)

    def _positions(self, location: Location, name: str, choices: Choices, labels: Sequence[str]) -> tuple[int, ...]:
        positions = []
        for i, label in enumerate(labels):
            position = choices.find(label)
            if position is None or position < 0:
                cause = f"'{label}' is not one of the answers to {name}."
                raise self.document.error((*location, i), cause, suggest(label, choices.labels))
            positions.append(position)
        return tuple(dict.fromkeys(positions))

    def _named(self, location: Location, name: str, others: Sequence[str] = ()) -> Question:
        if name not in self.by_name:
            cause = f"'{name}' is not one of the questions{' or scores' * bool(others)}."
            raise self.document.error(location, cause, suggest(name, [*others, *self.by_name]))
        return self.by_name[name]

    def _skip_rules(self, question: Question, entry: QuestionEntry) -> tuple[SkipRule, ...]:
        rules, stated = [], self.file.questions[question.name].model_fields_set
        for key, asks in (("ask_if", True), ("skip_if", False)):
            for name, labels in (getattr(entry, key) or {}).items():
                # A field's usual rules wait for fields of ours, and lapse where the questionnaire lacks them.
                if key not in stated and not (name in self.by_name and self.by_name[name].is_field):
                    continue
                location = ("questions", question.name, key, name)
                filter_question = self._named(location, name)
                if filter_question.kind is Kind.NUMBER:
                    raise self.document.error(location, f"'{name}' is a number.", "Name a question with answers.")
                rules.append(
                    SkipRule(
                        filter_question.column, self._positions(location, name, filter_question.choices, labels), asks
                    )
                )
        return tuple(rules)

    def _filters_first(self, questions: list[Question]) -> list[Question]:
        """The file's order, but with no question before one that decides who is asked it."""
        by_column, ordered = {question.column: question for question in questions}, {}

        def place(question: Question, waiting: tuple[str, ...]) -> None:
            if question.column in waiting:
                cause = f"the skip rules of '{question.name}' lead back to itself."
                raise self._error(question.name, None, cause, "Let each rule name a question that is asked earlier.")
            if question.column not in ordered:
                for rule in question.skip_rules:
                    place(by_column[rule.filter_question], (*waiting, question.column))
                ordered[question.column] = question

        for question in questions:
            place(question, ())
        return list(ordered.values())

    def _scored(self, location: Location, name: str, scores: Sequence[str] = ()) -> str:
        question = self._named(location, name, scores)
        if not question.is_scored:
            hint = "Leave it out." if question.kind is Kind.NUMBER else "List its right answers, or make it a scale."
            raise self.document.error(location, f"'{name}' cannot be scored.", hint)
        return question.column

    def _score(self, name: str) -> Score:
        entry, location = self.file.scores[name], ("scores", name)
        if name in self.file.questions or "=" in name:
            cause = f"'{name}' cannot name a score, since it names a question or holds '='."
            raise self.document.error(location, cause, "Give the score another name.")
        if entry.range[0] >= entry.range[1]:
            raise self.document.error((*location, "range"), "the range runs backwards.", "Write [lowest, highest].")
        if twice := next((each for each in entry.questions if entry.questions.count(each) > 1), None):
            raise self.document.error(location, f"'{twice}' is listed twice.", "List it once.")
        listed = (*location, "questions") if (*location, "questions") in self.document.lines else location
        questions = tuple(self._scored((*listed, i), each) for i, each in enumerate(entry.questions))
        return Score(
            name, entry.label or f"{name[0].upper()}{name[1:].replace('_', ' ')} score", questions, *entry.range
        )

    def _awareness(self, scores: Mapping[str, Score]) -> tuple[str, ...]:
        wanted: set[str] = set()
        for i, name in enumerate(self.file.awareness):
            wanted.update(
                scores[name].questions if name in scores else [self._scored(("awareness", i), name, [*scores])]
            )
        return tuple(question.column for question in self.by_name.values() if question.column in wanted)

    def _bands(self, name: str, scores: Mapping[str, Score]) -> dict[str, float]:
        ranges = {"M": (1.0, 5.0)} | {score.name: (score.low, score.high) for score in scores.values()}
        if name not in ranges:
            raise self.document.error(("bands", name), f"'{name}' is not a score.", suggest(name, ranges))
        low, high = ranges[name]
        starts: dict[str, float] = {}
        for label, text in self.file.bands[name].items():
            start = float(text.rstrip("%")) / 100 if "%" in text else (float(text) - low) / (high - low)
            if not 0 <= start <= 1 or start in starts.values():
                cause = f"the band '{label}' cannot start at {text}."
                hint = f"Give each band its own start, from {low:g} to {high:g} or as a percentage such as 80%."
                raise self.document.error(("bands", name, label), cause, hint)
            starts[label] = start
        ordered = dict(sorted(starts.items(), key=lambda band: band[1]))
        return ordered if 0 in starts.values() or not starts else {f"below {next(iter(ordered))}": 0} | ordered

    def _groups(self) -> tuple[str, ...]:
        """A question that takes the name of one of the usual groups also takes its place."""
        groups = [self.by_name[name] for name in USUAL_GROUPS if name in self.by_name]
        groups = [question for question in groups if question.kind in (Kind.ONE, Kind.SCALE)]
        for i, name in enumerate(self.file.groups):
            if name in USUAL_GROUPS and name not in self.by_name:
                continue
            question = self._named(("groups", i), name)
            if question.kind is Kind.SEVERAL or (question.kind is Kind.NUMBER and name != "age"):
                cause = f"'{name}' is of the kind {question.kind}, so it does not put each person in one group."
                hint = "Make its kind one. Answers that share a label, as in {1: Few, 2: Few, 3: Many}, form one group."
                raise self.document.error(("groups", i), cause, hint)
            groups.append(question)
        return tuple(dict.fromkeys(question.column for question in groups))
