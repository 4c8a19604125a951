"""Build a `Questionnaire` from its file. Every validation error gives its line, its cause and a fix."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from awarenet.errors import suggest
from awarenet.questionnaire.catalog import DEFAULT, is_shipped, questionnaire_file, read_questionnaire_file
from awarenet.questionnaire.file import FieldEntry, QuestionEntry, QuestionnaireFile
from awarenet.questionnaire.question_builder import QuestionBuilder
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.questionnaire.references import ReferenceResolver
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN, OF_A_NET, RECODABLE
from awarenet.yamlfile import Document, read_own_yaml

FIELDS = {name: FieldEntry(**entry) for name, entry in read_own_yaml(Path(__file__).with_name("fields.yaml")).items()}
# The reader and responses.csv use these names for their own columns.
_RESERVED = {*FIELDS, *ATTRIBUTES, *DESIGN, "file", "row", "area", "is_member", "household_size_used", "household_nets"}
_RESERVED -= OF_A_NET  # Stored tables may have a question of a user's own under one of these names.
_KINDS = "one, several, scale or number"


def load_questionnaire(file: Path) -> Questionnaire:
    document = read_questionnaire_file(file)
    return build(document.parse(QuestionnaireFile), document, is_shipped(file))


@cache
def default_questionnaire() -> Questionnaire:
    return load_questionnaire(questionnaire_file(DEFAULT))


def build(file: QuestionnaireFile, document: Document, shipped: bool = False) -> Questionnaire:
    """Check a parsed file and build its questionnaire. `document` gives the line numbers for error messages."""
    attributes, entries = _attributes_and_questions(file, document)
    by_name = _build_questions(file, entries, QuestionBuilder(document, shipped))
    resolver = ReferenceResolver(file, document, by_name)
    questions = [replace(by_name[name], skip_rules=resolver.skip_rules(name, entry)) for name, entry in entries.items()]
    scores = {name: resolver.score(name) for name in file.scores}
    return Questionnaire(
        file,
        document,
        resolver.filters_first(questions),
        scores=tuple(scores.values()),
        awareness=resolver.awareness(scores),
        groups=resolver.groups(),
        columns={name: entry.header or [name] for name, entry in attributes.items()},
        recodes={name: entry.answers for name, entry in attributes.items()},
        bands={name: resolver.bands(name, scores) for name in file.bands},
        shipped=shipped,
    )


def _attributes_and_questions(
    file: QuestionnaireFile, document: Document
) -> tuple[dict[str, QuestionEntry], dict[str, FieldEntry]]:
    """Separate the entries of attributes and design variables, such as site and weight, from those of questions."""
    attributes = {}
    for name, entry in file.questions.items():
        if not entry.kind and (name in ATTRIBUTES or name in DESIGN):
            _check_attribute(name, entry, document)
            attributes[name] = entry
    questions = {
        name: _with_defaults(name, entry, document) for name, entry in file.questions.items() if name not in attributes
    }
    if not questions:
        raise document.error(("questions",), "there is no question.", f"Add one, with a kind: {_KINDS}.")
    return attributes, questions


def _check_attribute(name: str, entry: QuestionEntry, document: Document) -> None:
    allowed = {"header", "wording"}
    if name in RECODABLE:
        allowed.add("answers")
    if extra := sorted(entry.model_fields_set - allowed):
        cause = f"without a kind, '{name}' is our field of that name, which takes no '{extra[0]}'."
        hint = f"To make it a question of your own, give it a kind: {_KINDS}."
        raise document.error(("questions", name, extra[0]), cause, hint)


def _with_defaults(name: str, entry: QuestionEntry, document: Document) -> FieldEntry:
    """An entry without a kind refers to a built-in question. The keys that it gives override the built-in ones."""
    given = entry.model_dump(exclude_unset=True)
    if entry.kind:
        return FieldEntry(**given)
    built_in: Mapping[str, QuestionEntry] = FIELDS
    if name not in FIELDS:
        built_in = {**default_questionnaire().file.questions, **FIELDS}
    if name not in built_in:
        hint = f"Give it a kind: {_KINDS}."
        suggestion = suggest(name, [*built_in, *ATTRIBUTES, *DESIGN])
        if suggestion.startswith("Did you mean"):
            hint = f"{hint} {suggestion}"
        raise document.error(("questions", name), f"'{name}' has no kind, and is not one of our fields.", hint)
    defaults = built_in[name].model_dump(exclude_unset=True)
    if "wording" in given:
        given["also"] = [*given.get("also", defaults.get("also", [])), defaults["wording"]]
    return FieldEntry(**(defaults | given))


def _build_questions(
    file: QuestionnaireFile, entries: Mapping[str, FieldEntry], builder: QuestionBuilder
) -> dict[str, Question]:
    """Build each question, still without its skip rules, and key it by its name."""
    by_name = {}
    for name, entry in entries.items():
        is_field = name in FIELDS and not file.questions[name].kind
        column = f"{name} (question)" if name in _RESERVED and not is_field else name
        by_name[name] = builder.build(name, entry, column, is_field)
    return by_name
