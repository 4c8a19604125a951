"""Resolve the parts of a questionnaire file that name questions: skip logic, scores, their bands, and groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from awarenet.errors import suggest
from awarenet.questionnaire.file import QuestionEntry, QuestionnaireFile
from awarenet.questionnaire.question_builder import answer_positions
from awarenet.questionnaire.questions import Kind, Question, Score, SkipRule
from awarenet.questionnaire.vocabulary import USUAL_GROUPS
from awarenet.yamlfile import Document, Location


@dataclass(frozen=True)
class ReferenceResolver:
    """The file refers to a question by its name. What the methods return refers to it by its column."""

    file: QuestionnaireFile
    document: Document
    by_name: Mapping[str, Question]

    def skip_rules(self, name: str, entry: QuestionEntry) -> tuple[SkipRule, ...]:
        """`entry` includes the default rules of a built-in field, as well as the rules that the file states."""
        rules, stated = [], self.file.questions[name].model_fields_set
        for key, labels_by_filter in (("ask_if", entry.ask_if), ("skip_if", entry.skip_if)):
            for filter_name, labels in (labels_by_filter or {}).items():
                # A default rule applies only if the questionnaire has its filter question as a built-in field.
                if key in stated or self._is_field(filter_name):
                    location = ("questions", name, key, filter_name)
                    rules.append(self._skip_rule(location, filter_name, labels, asks=key == "ask_if"))
        return tuple(rules)

    def filters_first(self, questions: Sequence[Question]) -> dict[str, Question]:
        """Keep the order of the file, except that each filter question comes before the questions that it controls."""
        by_column = {question.column: question for question in questions}
        ordered: dict[str, Question] = {}

        def place(question: Question, dependents: tuple[str, ...]) -> None:
            if question.column in dependents:
                cause = f"the skip rules of '{question.name}' lead back to itself."
                hint = "Let each rule name a question that is asked earlier."
                raise self.document.error(("questions", question.name), cause, hint)
            if question.column not in ordered:
                for rule in question.skip_rules:
                    place(by_column[rule.filter_question], (*dependents, question.column))
                ordered[question.column] = question

        for question in questions:
            place(question, ())
        return ordered

    def score(self, name: str) -> Score:
        entry, location = self.file.scores[name], ("scores", name)
        if name in self.file.questions or "=" in name:
            cause = f"'{name}' cannot name a score, since it names a question or holds '='."
            raise self.document.error(location, cause, "Give the score another name.")
        low, high = entry.range
        if low >= high:
            raise self.document.error((*location, "range"), "the range runs backwards.", "Write [lowest, highest].")
        if twice := next((each for each in entry.questions if entry.questions.count(each) > 1), None):
            raise self.document.error(location, f"'{twice}' is listed twice.", "List it once.")
        # The file may list the questions under the key `questions`, or directly under the score's name.
        listed = (*location, "questions") if (*location, "questions") in self.document.lines else location
        columns = tuple(self._scored_column((*listed, i), each) for i, each in enumerate(entry.questions))
        label = entry.label or f"{name[0].upper()}{name[1:].replace('_', ' ')} score"
        return Score(name, label, columns, low, high)

    def awareness(self, scores: Mapping[str, Score]) -> tuple[str, ...]:
        """List the questions that make up M. The file may name them one by one, or name scores that hold them."""
        wanted: set[str] = set()
        for i, name in enumerate(self.file.awareness):
            if name in scores:
                wanted.update(scores[name].questions)
            else:
                wanted.add(self._scored_column(("awareness", i), name, list(scores)))
        return tuple(question.column for question in self.by_name.values() if question.column in wanted)

    def bands(self, name: str, scores: Mapping[str, Score]) -> dict[str, float]:
        """Give the start of each band of a score, from 0 to 1. If no band starts at 0, add one that does."""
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
        if not ordered or 0 in ordered.values():
            return ordered
        lowest_label = next(iter(ordered))
        return {f"below {lowest_label}": 0} | ordered

    def groups(self) -> tuple[str, ...]:
        """List the questions that define subgroups. One that is named like a usual group, such as sex, replaces it."""
        replacements = [self.by_name[name] for name in USUAL_GROUPS if name in self.by_name]
        columns = [question.column for question in replacements if question.kind in (Kind.ONE, Kind.SCALE)]
        for i, name in enumerate(self.file.groups):
            if name in self.by_name or name not in USUAL_GROUPS:
                columns.append(self._group_column(("groups", i), name))
        return tuple(dict.fromkeys(columns))

    def _question(self, location: Location, name: str, score_names: Sequence[str] = ()) -> Question:
        """Look up a question. If a score could be named here too, pass `score_names` for the error message."""
        if name not in self.by_name:
            expected = "questions or scores" if score_names else "questions"
            hint = suggest(name, [*score_names, *self.by_name])
            raise self.document.error(location, f"'{name}' is not one of the {expected}.", hint)
        return self.by_name[name]

    def _is_field(self, name: str) -> bool:
        return name in self.by_name and self.by_name[name].is_field

    def _skip_rule(self, location: Location, filter_name: str, labels: Sequence[str], asks: bool) -> SkipRule:
        question = self._question(location, filter_name)
        if question.kind is Kind.NUMBER:
            cause = f"'{filter_name}' is a number, so it cannot be a filter question."
            raise self.document.error(location, cause, "Name a question with answers.")
        positions = answer_positions(self.document, location, filter_name, question.choices, labels)
        return SkipRule(question.column, positions, asks)

    def _scored_column(self, location: Location, name: str, score_names: Sequence[str] = ()) -> str:
        question = self._question(location, name, score_names)
        if not question.is_scored:
            hint = "Leave it out." if question.kind is Kind.NUMBER else "List its right answers, or make it a scale."
            raise self.document.error(location, f"'{name}' cannot be scored.", hint)
        return question.column

    def _group_column(self, location: Location, name: str) -> str:
        question = self._question(location, name)
        if question.kind is Kind.SEVERAL or (question.kind is Kind.NUMBER and name != "age"):
            cause = f"'{name}' is of the kind {question.kind}, so it does not put each person in one group."
            hint = "Give it 'kind: one'. Answers that share a label, as in {1: Few, 2: Few, 3: Many}, form one group."
            raise self.document.error(location, cause, hint)
        return question.column
