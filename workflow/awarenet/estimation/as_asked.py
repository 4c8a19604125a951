"""Give each question the words in which this survey asked it. Our own wording is never passed off as the survey's."""

import re
from dataclasses import replace

from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind, Question, Questionnaire, SkipRule
from awarenet.questionnaire.vocabulary import is_about_last_night
from awarenet.reading.survey import Survey, chose
from awarenet.results.import_summary import AsWritten
from awarenet.results.statistics import UseMeasure
from awarenet.text import capitalised, is_a_name, key, number, readable, words

_TREATED = re.compile(r"\b(treated|insecticid\w*|itns?|llins?|impregn\w*|milda|mii|tratad\w*)\b")
_OR_NOT_TREATED = re.compile(
    r"\b(any (kind|type)|or (not|other\w*)|ou (non|nao|pas)"
    r"|(not|non|nao|un) ?(treat|impregn|trait|tratad|itn|llin)\w*)\b"
)
_MALARIA = re.compile(
    r"\b(malaria\w*|paludi\w+|palustres?|(bed|mosquito|treated|under an?) ?nets?|itns?|llins?|moustiquaires?"
    r"|mosquiteir\w+|redes? (tratad|impregnad)\w+)\b"
)
_SOMEONE_ELSE = re.compile(
    r"\b(child|children|baby|any ?one|anybody|some ?one|every ?one|enfants?|criancas?|filh[oa]s?)\b"
)
_LAST_NIGHT, _USES_A_NET = "Used a net last night", "Uses a net"
_SHORTEST_ANSWER = 3  # Anything shorter, such as Y or SD, is a code.
_FEWEST_WORDS_OF_A_STATEMENT = 4


def as_asked(survey: Survey) -> Survey:
    reworded = {column: _reworded(question, survey) for column, question in survey.questionnaire.questions.items()}
    survey = _with_questions(survey, reworded)
    if (measure := use_measure(survey)) in (UseMeasure.LAST_NIGHT, UseMeasure.YES_OR_NO):
        return _with_questions(survey, reworded | {"net_use": _as_yes_or_no(reworded["net_use"], measure)})
    return survey


def _with_questions(survey: Survey, questions: dict[str, Question]) -> Survey:
    return replace(survey, questionnaire=replace(survey.questionnaire, questions=questions))


def _reworded(question: Question, survey: Survey) -> Question:
    written = survey.import_summary.as_written.get(question.column, AsWritten())
    listed = _listed_wording(question, survey.questionnaire)
    wording = written.header if _prefers_header(question, survey.questionnaire, written.header) else listed
    return replace(
        question,
        wording=capitalised(readable(wording)),
        listed_wording=listed,
        own_answers=_own_answers(question, written, survey.questionnaire),
    )


def _is_worded_for_this_survey(question: Question, questionnaire: Questionnaire) -> bool:
    """A shipped questionnaire knows how a survey put a question only if it names the very column, as for the DHS."""
    is_given = bool(questionnaire.file.questions[question.name].wording)
    return is_given and (not questionnaire.shipped or bool(question.headers))


def _listed_wording(question: Question, questionnaire: Questionnaire) -> str:
    if question.is_field and not _is_worded_for_this_survey(question, questionnaire):
        return FIELDS[question.name].label
    return question.wording


def _prefers_header(question: Question, questionnaire: Questionnaire, header: str) -> bool:
    if not header or _is_worded_for_this_survey(question, questionnaire):
        return False
    if question.is_field:
        return not questionnaire.shipped or not question.headers
    if question.number is not None:  # It may have been found under another wording, or in another language.
        return len(words(header)) >= _FEWEST_WORDS_OF_A_STATEMENT
    return " " not in question.wording


def _own_answers(question: Question, written: AsWritten, questionnaire: Questionnaire) -> tuple[str, ...]:
    """The labels of a standard recode are grouped into our choices, so they do not word them."""
    labels = question.choices.labels
    if question.name == "sex":
        return sexes_as_asked(labels)
    if not question.is_field or (questionnaire.shipped and question.headers):
        return tuple(map(readable, labels))
    spellings = (_in_words(written.answers.get(name, []), name) for name in question.choices.names)
    return tuple(" / ".join(own) or label for own, label in zip(spellings, labels, strict=True))


def _in_words(spellings: list[str], choice: str) -> list[str]:
    """A form stores a choice under its name, which is not how it was put to the respondent."""

    def is_worded(text: str) -> bool:
        is_a_code = len(text) < _SHORTEST_ANSWER and key(text) != "no"
        return not (is_a_code or is_a_name(text) or text == choice or key(text) in ("true", "false"))

    return [capitalised(readable(text)) for text in spellings if is_worded(text)]


def sexes_as_asked(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Surveys differ on whether 1 is male or female, so a bare code is shown as one."""
    return tuple(label if number(label) is None else f"Coded {label}" for label in labels)


def use_measure(survey: Survey) -> UseMeasure | None:
    """How each person's net use was asked. Returns None if it was not."""
    question = survey.asked.get("net_use")
    if question is None:
        return None
    is_offered = question.choices.names.index("sometimes") in question.choices.written.values()
    if is_offered or chose(survey.people, "net_use", "sometimes").any():
        return UseMeasure.FREQUENCY
    written = survey.import_summary.as_written.get("net_use", AsWritten())
    names = [column.header for column in survey.import_summary.columns if column.field == "net_use"]
    if any(map(is_about_last_night, [question.wording, *names])):
        return UseMeasure.LAST_NIGHT
    spellings = [text for texts in written.answers.values() for text in texts]
    is_a_frequency = any(key(text) in question.choices.synonyms and YES_NO.find(text) is None for text in spellings)
    return UseMeasure.FREQUENCY if is_a_frequency else UseMeasure.YES_OR_NO


def _as_yes_or_no(question: Question, measure: UseMeasure | None) -> Question:
    """The choices of this field are always, sometimes and never, whatever was asked."""
    wording = question.wording
    if wording == FIELDS["net_use"].label:
        wording = _LAST_NIGHT if measure is UseMeasure.LAST_NIGHT else _USES_A_NET
    plain = {"always": "Yes", "never": "No"}
    choices = zip(question.choices.names, question.choices.labels, question.own_answers, strict=True)
    answers = tuple(plain.get(name, own) if own == label else own for name, label, own in choices)
    return replace(question, wording=wording, own_answers=answers)


def counts_only_treated_nets(survey: Survey) -> bool:
    """Whether the survey says so. A question about "a net" covers untreated ones too."""
    if "net_treated" in survey.asked_of_nets:
        return True
    asked = survey.asked
    question = asked.get("nets") or asked.get("has_net") or asked.get("net_use")
    if question is None:
        return False
    names = [column.header for column in survey.import_summary.columns if column.field == question.column]
    text = " ".join(words(" ".join([question.wording, *names])))
    return bool(_TREATED.search(text)) and not _OR_NOT_TREATED.search(text)


def mentions_malaria(questions: list[Question]) -> bool:
    """Whether any of these questions is about malaria or nets, in English, French or Portuguese."""
    return any(question.is_field or _MALARIA.search(" ".join(words(question.wording))) for question in questions)


def has_own_wording(question: Question) -> bool:
    """Whether a built-in field has the survey's words, and not just our label for it."""
    return question.is_field and question.wording not in (FIELDS[question.name].label, _LAST_NIGHT, _USES_A_NET)


def is_unworded(question: Question) -> bool:
    """Whether all that is known of a question is the short name of its column."""
    return is_a_name(question.listed_wording) and key(question.wording) == key(readable(question.listed_wording))


def use_is_of_someone_else(survey: Survey) -> bool:
    """Whether the question on net use is about others, as in "Did your youngest child sleep under a net?"."""
    question, summary = survey.asked.get("net_use"), survey.import_summary
    if question is None or summary.lists_members or summary.target_population:
        return False
    said = " ".join(words(question.wording))
    return bool(_SOMEONE_ELSE.search(said)) and not re.search(r"\b(this|the|l|cet|esta) (child|enfant|crianca)", said)


def asked_only_if(question: Question, survey: Survey) -> str:
    """The skip logic that narrowed a question's denominator, in words. A rule that the answers break is left out."""
    if not question.skip_rules or question.column not in survey.asked:
        return ""
    has_answer, conditions = survey.people[question.column].to_numpy() >= 0, []
    for rule in question.skip_rules:
        if (filter_question := survey.asked.get(rule.filter_question)) and rule.filter_question in survey.people:
            given = survey.people[rule.filter_question].to_numpy()
            is_excluded = (given >= 0) & (filter_question.chose(given, rule.positions) != rule.asks)
            if is_excluded.any() and not (is_excluded & has_answer).any():
                conditions.append(_condition_in_words(filter_question, rule))
    return " and ".join(conditions)


def _condition_in_words(filter_question: Question, rule: SkipRule) -> str:
    labels = filter_question.answers_as_asked
    others = [label for i, label in enumerate(labels) if i not in rule.positions]
    if not rule.asks and len(others) == 1 and filter_question.kind is not Kind.SEVERAL:
        return f"“{filter_question.wording}” was “{others[0]}”"
    answers = " or ".join(f"“{labels[i]}”" for i in rule.positions)
    return f"“{filter_question.wording}” was {'' if rule.asks else 'not '}{answers}"
