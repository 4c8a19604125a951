"""Read the rows of one tally sheet."""

from collections import Counter
from dataclasses import dataclass

from awarenet.errors import InputError, suggest
from awarenet.questionnaire.choices import AGREEMENT, YES_NO
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import BLANK, UNREADABLE
from awarenet.reading.answers.cells import Column, read_column
from awarenet.reading.answers.numbers import read_numbers
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import BARE_LIKERT, IssueLog
from awarenet.reading.reader_config import EVERY_STATEMENT, ReaderConfig
from awarenet.text import key, number

RESPONDENTS, STOPPED = "respondents", "stopped"
# What a tally can count beside the questions.
JOINT_COUNTS = {
    EVERY_STATEMENT: Question(EVERY_STATEMENT, EVERY_STATEMENT, Kind.SCALE, "All statements, pooled", AGREEMENT),
    STOPPED: Question(STOPPED, STOPPED, Kind.ONE, "Had a net and uses none now", YES_NO, is_field=True),
}
_HEADERS = (("question",), ("answer", "reponse", "resposta"), ("count", "frequency", "n", "nombre", "contagem"))
_MOST_RESPONDENTS = 5_000_000


@dataclass(frozen=True)
class Tally:
    """`counts` is by question, and then by the position of a choice, by a packed number, or by BLANK."""

    file: str
    respondents: int
    counts: dict[str, Counter[int]]

    def check_at_most(self, most: int, who: str, name: str, found: int) -> None:
        if found > most:
            cause = f"the counts of {name} add up to {found:,}, but there are only {most:,} {who}."
            raise InputError(self.file, cause, "Count the forms again.")


def tally_header(sheet: Sheet) -> tuple[int, list[int]] | None:
    for position, row in enumerate(sheet.top):
        cells = [key(cell) for cell in row[:30]]
        if "question" in cells:
            columns = [next((i for i, cell in enumerate(cells) if cell in names), -1) for names in _HEADERS]
            if -1 not in columns:
                return position, columns
    return None


def read_tally(sheet: Sheet, config: ReaderConfig, issue_log: IssueLog) -> Tally:
    position, columns = tally_header(sheet) or (0, [])
    own, questions = config.settings.for_file(sheet.file, sheet.name), {**JOINT_COUNTS, **config.questions}
    total, name = None, ""
    counts: dict[str, Counter[int]] = {}
    answered: dict[str, int] = {}
    for row, text, answer, count in sheet.load(columns)[columns].iloc[position + 1 :].itertuples():
        place = f"{sheet.name}, row {row}"
        if not (answer + count).strip() or "total" in (key(text), key(answer)):
            name = _question(place, text, config) if text.strip() and key(text) != "total" else name
            continue
        value = _count(place, count)
        name = _question(place, text, config) if text.strip() or not name else name
        if name == RESPONDENTS:
            total = value
        elif key(answer) == RESPONDENTS and not questions[name].is_field:
            answered[name] = value
        else:
            meaning = _meaning(place, answer, questions[name], config.given(own, questions[name]), issue_log)
            if meaning >= 0 and meaning in counts.get(name, {}) and not questions[name].choices.written:
                raise InputError(place, f"'{answer}' is counted twice for {name}.", "Add the two counts into one row.")
            counts.setdefault(name, Counter())[max(meaning, BLANK)] += value
    if not total or total > _MOST_RESPONDENTS:
        cause = f"the number of respondents is missing, zero or above {_MOST_RESPONDENTS:,}."
        raise InputError(sheet.name, cause, "Give it in a row such as: respondents,,357")
    for name in answered.keys() & counts.keys():
        counts[name][BLANK] = total - answered[name]
    tally = Tally(sheet.name, total, counts)
    statements = len(config.questionnaire.statements)
    for name in counts:
        tally.check_at_most(total, RESPONDENTS, name, answered.get(name, 0))
        if not questions[name].is_field or questions[name].kind is Kind.NUMBER:
            _complete(tally, questions[name], total * statements if name == EVERY_STATEMENT else total, issue_log)
    return tally


def _complete(tally: Tally, question: Question, most: int, issue_log: IssueLog) -> None:
    """Check one question's counts, and settle who gave no answer to it. Those on nets are settled together."""
    counts, labels = tally.counts[question.column], question.choices.labels
    chosen = [count for answer, count in counts.items() if answer >= 0]
    found = counts[BLANK] + (max(chosen, default=0) if question.kind is Kind.SEVERAL else sum(chosen))
    tally.check_at_most(most, "answers to give", question.name, found)
    unlisted = set(range(len(labels))) - counts.keys()
    takes_the_rest = question.kind is Kind.ONE and len(unlisted) == 1 and found < most
    if question.skip_rules and BLANK not in counts and (takes_the_rest or question.kind is Kind.SEVERAL):
        cause = f"not everyone is asked {question.name}, and its counts do not say how many answered it."
        raise InputError(tally.file, cause, f"Add the row {question.name},{RESPONDENTS},N with that number.")
    if takes_the_rest:
        counts[rest := unlisted.pop()] = most - found
        problem = f"{question.name} has no count of '{labels[rest]}'."
        issue_log.note(problem, f"It was given the {most - found:,} who were left.", tally.file)


def _count(place: str, text: str) -> int:
    value = number(text)
    is_grouped = text.strip()[-4:] in (",000", ".000")  # 1,000 and 1.000 would otherwise be read as one
    if value is None or value < 0 or not value.is_integer() or is_grouped:
        raise InputError(place, f"the count '{text}' is not a whole number.", "Write digits only, as in 1234.")
    return int(value)


def _meaning(place: str, answer: str, question: Question, given: dict[str, int], issue_log: IssueLog) -> int:
    if question.kind is Kind.NUMBER:
        meaning, assumed = int(read_numbers(question, [answer], {}, given)[0]), False
    else:
        reading = read_column(Column(question.choices, [answer], given=given))
        meaning, assumed = reading.meanings[0], reading.assumed[0]
    if meaning == UNREADABLE or (assumed and not question.is_statement):
        hint = f"Use one of: {', '.join(question.choices.labels)}." if question.choices.labels else "Give a number."
        raise InputError(place, f"'{answer}' is no answer to {question.name}.", hint)
    if assumed:
        issue_log.note(*BARE_LIKERT)
    return meaning


def _question(place: str, text: str, config: ReaderConfig) -> str:
    questions, header = config.questions, config.matcher.reader.read(text)
    known = {"totalrespondents": RESPONDENTS, "n": RESPONDENTS} | {name: name for name in [RESPONDENTS, *JOINT_COUNTS]}
    known |= {key(each): column for column, q in questions.items() for each in (*q.headers, q.wording)}
    known |= {key(question.name): column for column, question in questions.items()}
    numbered = next((column for column, q in questions.items() if q.number and q.number == header.number), None)
    name = known.get(key(text)) or header.worded or header.named or (None if header.other_words else numbered)
    if name not in known.values():
        hint = suggest(text, [RESPONDENTS, *JOINT_COUNTS, *config.questionnaire.by_name])
        if config.questionnaire.shipped:
            hint += f"\n{config.offer_of_draft}"
        raise InputError(place, f"'{text}' is not a question.", hint)
    return str(name)
