"""Read the rows of one tally sheet."""

from collections import Counter
from collections.abc import Iterator, Mapping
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
# A tally can count these as well as the questions.
JOINT_COUNTS = {
    EVERY_STATEMENT: Question(EVERY_STATEMENT, EVERY_STATEMENT, Kind.SCALE, "All statements, pooled", AGREEMENT),
    STOPPED: Question(STOPPED, STOPPED, Kind.ONE, "Had a net and uses none now", YES_NO, is_field=True),
}
_HEADERS = (("question",), ("answer", "reponse", "resposta"), ("count", "frequency", "n", "nombre", "contagem"))
_MOST_RESPONDENTS = 5_000_000


@dataclass(frozen=True)
class Tally:
    """`counts` is keyed by question, and then by answer: the position of a choice, a packed number, or BLANK."""

    file: str
    respondents: int
    counts: dict[str, Counter[int]]

    def check_at_most(self, most: int, who: str, name: str, found: int) -> None:
        if found > most:
            cause = f"the counts of {name} add up to {found:,}, but there are only {most:,} {who}."
            raise InputError(self.file, cause, "Count the forms again.")


@dataclass(frozen=True)
class _Row:
    place: str
    name: str  # This is a question's column, a key of JOINT_COUNTS, or RESPONDENTS.
    answer: str
    count: int


def tally_header(sheet: Sheet) -> tuple[int, list[int]] | None:
    """Find the header row of a tally, and its columns for the question, the answer and the count."""
    for position, row in enumerate(sheet.top):
        cells = [key(cell) for cell in row[:30]]
        if "question" in cells:
            columns = [next((i for i, cell in enumerate(cells) if cell in names), -1) for names in _HEADERS]
            if -1 not in columns:
                return position, columns
    return None


def read_tally(sheet: Sheet, config: ReaderConfig, issue_log: IssueLog) -> Tally:
    questions = {**JOINT_COUNTS, **config.questions}
    tally, answered = _read_counts(sheet, questions, config, issue_log)
    total = tally.respondents
    for name, counts in tally.counts.items():
        if name in answered:
            tally.check_at_most(total, RESPONDENTS, name, answered[name])
            counts[BLANK] = total - answered[name]
        # The built-in fields with choices depend on each other, so `pseudo_records` completes them together.
        if not questions[name].is_field or questions[name].kind is Kind.NUMBER:
            most = total * len(config.questionnaire.statements) if name == EVERY_STATEMENT else total
            _complete(tally, questions[name], most, issue_log)
    return tally


def _read_counts(
    sheet: Sheet, questions: Mapping[str, Question], config: ReaderConfig, issue_log: IssueLog
) -> tuple[Tally, dict[str, int]]:
    """Return the counts as they are written, and how many people answered each question, where the sheet says so."""
    own = config.settings.for_file(sheet.file, sheet.name)
    total = 0
    counts: dict[str, Counter[int]] = {}
    answered: dict[str, int] = {}
    for row in _rows(sheet, config):
        if row.name == RESPONDENTS:
            total = row.count
            continue
        question = questions[row.name]
        if key(row.answer) == RESPONDENTS and not question.is_field:
            answered[row.name] = row.count
            continue
        meaning = _meaning(row.place, row.answer, question, config.given(own, question), issue_log)
        by_answer = counts.setdefault(row.name, Counter())
        # If the questionnaire lists codes, several rows may rightly have the same meaning.
        if meaning >= 0 and meaning in by_answer and not question.choices.written:
            cause = f"'{row.answer}' is counted twice for {row.name}."
            raise InputError(row.place, cause, "Add the two counts into one row.")
        by_answer[max(meaning, BLANK)] += row.count
    if not 0 < total <= _MOST_RESPONDENTS:
        cause = f"the number of respondents is missing, zero or above {_MOST_RESPONDENTS:,}."
        raise InputError(sheet.name, cause, "Give it in a row such as: respondents,,357")
    return Tally(sheet.name, total, counts), answered


def _rows(sheet: Sheet, config: ReaderConfig) -> Iterator[_Row]:
    """Yield the rows with counts, without headings or totals. A blank question means the same as in the row above."""
    position, columns = tally_header(sheet) or (0, [])
    name = ""
    for row, text, answer, count in sheet.load(columns)[columns].iloc[position + 1 :].itertuples():
        place = f"{sheet.name}, row {row}"
        is_total = "total" in (key(text), key(answer))
        if is_total or not (answer + count).strip():
            if text.strip() and key(text) != "total":
                name = _question(place, text, config)
            continue
        value = _count(place, count)
        if text.strip() or not name:
            name = _question(place, text, config)
        yield _Row(place, name, answer, value)


def _complete(tally: Tally, question: Question, most: int, issue_log: IssueLog) -> None:
    """Check one question's counts. If exactly one choice has no count, give it the respondents who are left."""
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
        choice = unlisted.pop()
        counts[choice] = most - found
        problem = f"{question.name} has no count of '{labels[choice]}'."
        issue_log.note(problem, f"It was given the {most - found:,} who were left.", tally.file)


def _count(place: str, text: str) -> int:
    value = number(text)
    is_grouped = text.strip()[-4:] in (",000", ".000")  # 1,000 and 1.000 would otherwise be read as 1.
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
    """Resolve the text in a tally's question column, first exactly and then as a header would be."""
    known = _known_texts(config.questions)
    name = known.get(key(text)) or _recognise(text, config)
    if name is None or name not in known.values():
        hint = suggest(text, [RESPONDENTS, *JOINT_COUNTS, *config.questionnaire.by_name])
        if config.questionnaire.shipped:
            hint += f"\n{config.offer_of_draft}"
        raise InputError(place, f"'{text}' is not a question.", hint)
    return name


def _known_texts(questions: Mapping[str, Question]) -> dict[str, str]:
    """Map the `key` of each header, wording and name to what it counts. A question's name takes precedence."""
    known = {"totalrespondents": RESPONDENTS, "n": RESPONDENTS} | {name: name for name in [RESPONDENTS, *JOINT_COUNTS]}
    known |= {key(text): column for column, q in questions.items() for text in (*q.headers, q.wording)}
    return known | {key(question.name): column for column, question in questions.items()}


def _recognise(text: str, config: ReaderConfig) -> str | None:
    header = config.matcher.reader.read(text)
    if name := header.worded or header.named:
        return name
    if not header.number or header.other_words:
        return None
    return next((column for column, question in config.questions.items() if question.number == header.number), None)
