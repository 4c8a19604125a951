"""Change a questionnaire as `survey.yaml` asks."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from awarenet.questionnaire.building import build
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.file import QuestionEntry
from awarenet.questionnaire.questions import Questionnaire
from awarenet.text import unused_name
from awarenet.yamlfile import Bands, Document


def with_statements(base: Questionnaire, headers: Sequence[str]) -> Questionnaire:
    """Add Likert statements, named item1, item2 and so on, which make up M. They replace any shipped statements."""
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
    reversed_entries = {name: entries[name].model_copy(update={"reverse": True}) for name in names}
    return _changed(base, {"questions": entries | reversed_entries}) if names else base


def with_fields(base: Questionnaire, names: Collection[str]) -> Questionnaire:
    """Add the built-in fields that the setting `columns` names and the questionnaire does not list."""
    added = {name: QuestionEntry() for name in names if name not in base.file.questions}
    return _changed(base, {"questions": base.file.questions | added}) if added else base


def with_microscopy(base: Questionnaire) -> Questionnaire:
    """Read the test result from the microscopy column, if the questionnaire has one beside the rapid test's."""
    entry = base.file.questions.get("test_result")
    if entry is None or not entry.microscopy_header:
        return base
    changes: dict[str, object] = {"header": entry.microscopy_header}
    slide = base.file.questions.get("slide_result")
    if slide and slide.answers and not slide.kind and slide.header == entry.microscopy_header:
        # A slide has codes of its own, and an undetermined one stays in the denominator.
        changes |= slide.model_dump(include={"answers", "unlisted", "wording"}, exclude_unset=True)
    questions = base.file.questions | {"test_result": entry.model_copy(update=changes)}
    return _changed(base, {"questions": {name: each for name, each in questions.items() if name != "slide_result"}})


def with_answers(base: Questionnaire, name: str, answers: Sequence[str], unlisted: str | None) -> Questionnaire:
    """List the answers to a question that has none yet."""
    listed = {"answers": {answer: answer for answer in answers}, "unlisted": unlisted}
    entries = base.file.questions
    return _changed(base, {"questions": entries | {name: entries[name].model_copy(update=listed)}})


def with_bands(base: Questionnaire, bands: Bands, settings: Document) -> Questionnaire:
    if not bands:
        return base
    banded = _changed(base, {"bands": base.file.bands | bands}, settings)
    return replace(banded, document=base.document)


def _changed(base: Questionnaire, changes: dict[str, object], document: Document | None = None) -> Questionnaire:
    return build(base.file.model_copy(update=changes), document or base.document, base.shipped)
