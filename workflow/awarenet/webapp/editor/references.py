"""Update the places in a questionnaire that refer to its questions: scores, awareness, groups and skip logic."""

from collections.abc import Mapping

from awarenet.questionnaire.questions import Kind
from awarenet.webapp.editor.form import BETWEEN_SCORES, Form, Row
from awarenet.webapp.merging import Data, put


def rename_everywhere(questionnaire: Data, names: Mapping[str, str]) -> None:
    """Replace old names with new ones. An empty new name means that the question is left out.

    A skip rule keeps the name of a question that is left out, so that validation reports it.
    """

    def renamed(listed: list[str]) -> list[str]:
        return list(filter(None, (names.get(name, name) for name in listed)))

    for keys in [["groups"], ["awareness"], *(_score_keys(questionnaire, name) for name in _scores(questionnaire))]:
        _set_names(questionnaire, keys, renamed(_names_at(questionnaire, keys)))
    for entry in filter(None, questionnaire["questions"].values()):
        for rule in ("ask_if", "skip_if"):
            if entry.get(rule):
                entry[rule] = {names.get(name) or name: answers for name, answers in entry[rule].items()}


def update_scores_and_groups(questionnaire: Data, opened: Form, submitted: Form) -> None:
    def move(keys: list[str], name: str, was_in: bool, is_in: bool) -> None:
        if was_in != is_in:
            others = [each for each in _names_at(questionnaire, keys) if each != name]
            _set_names(questionnaire, keys, [*others, name] if is_in else others)

    for before, row in zip(opened.rows, submitted.rows, strict=True):
        for score in dict.fromkeys([*_scores_of(before), *_scores_of(row)]):
            move(_score_keys(questionnaire, score), row.key, score in _scores_of(before), score in _scores_of(row))
    for score in _scores(questionnaire):
        if not _names_at(questionnaire, _score_keys(questionnaire, score)):
            put(questionnaire, ["scores", score], None)
    for score in submitted.scores:
        is_in = score in submitted.awareness and score in _scores(questionnaire)
        move(["awareness"], score, score in opened.awareness, is_in)
    for before, row in zip(opened.rows, submitted.rows, strict=True):
        move(["groups"], row.key, _is_group(before), _is_group(row))


def _scores_of(row: Row) -> list[str]:
    can_be_scored = row.role in (Kind.ONE, Kind.SEVERAL, Kind.SCALE)
    return row.score.split(BETWEEN_SCORES) if row.score and can_be_scored else []


def _is_group(row: Row) -> bool:
    return row.is_group and row.role in (Kind.ONE, Kind.SCALE)


def _scores(questionnaire: Data) -> list[str]:
    return list(questionnaire.get("scores") or {})


def _score_keys(questionnaire: Data, score: str) -> list[str]:
    """Return the keys that lead to a score's questions. A score is either that list or a mapping that holds it."""
    is_mapping = isinstance((questionnaire.get("scores") or {}).get(score), dict)
    return ["scores", score, "questions"] if is_mapping else ["scores", score]


def _names_at(questionnaire: Data, keys: list[str]) -> list[str]:
    *outer, last = keys
    for each in outer:
        questionnaire = questionnaire.get(each) or {}
    found = questionnaire.get(last) or []
    return [found] if isinstance(found, str) else list(found)


def _set_names(questionnaire: Data, keys: list[str], names: list[str]) -> None:
    if names != _names_at(questionnaire, keys):
        put(questionnaire, keys, names or None)
