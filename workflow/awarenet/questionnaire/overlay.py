"""Change a questionnaire as `likert` and `columns` in `survey.yaml` ask."""

from collections.abc import Collection, Sequence

from awarenet.questionnaire.building import build
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.file import QuestionEntry
from awarenet.questionnaire.questions import Questionnaire
from awarenet.text import unused_name


def with_statements(base: Questionnaire, headers: Sequence[str]) -> Questionnaire:
    """These become item1, item2 and so on, and make M. They replace a shipped questionnaire's statements."""
    if not headers:
        return base
    replaced = {base.questions[column].name for column in base.statements} if base.shipped else set()
    kept = {name: entry for name, entry in base.file.questions.items() if name not in replaced}
    scores = {name: score for name, score in base.file.scores.items() if not replaced & set(score.questions)}
    answers = list(AGREEMENT.labels)
    items = {
        unused_name(f"item{i}", kept): QuestionEntry.model_validate(
            {"kind": "scale", "wording": text, "answers": answers}
        )
        for i, text in enumerate(headers, 1)
    }
    return _changed(base, {"questions": items | kept, "scores": scores, "awareness": list(items)})


def with_reversed(base: Questionnaire, names: Collection[str]) -> Questionnaire:
    entries = base.file.questions
    turned = {name: entries[name].model_copy(update={"reverse": True}) for name in names}
    return _changed(base, {"questions": entries | turned}) if names else base


def with_fields(base: Questionnaire, names: Collection[str]) -> Questionnaire:
    """Add the fields of ours that `columns` names and the questionnaire does not list."""
    added = {name: QuestionEntry() for name in names if name not in base.file.questions}
    return _changed(base, {"questions": base.file.questions | added}) if added else base


def _changed(base: Questionnaire, changes: dict[str, object]) -> Questionnaire:
    return build(base.file.model_copy(update=changes), base.document, base.shipped)
