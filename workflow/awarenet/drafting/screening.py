"""Decide which columns a draft must leave out: those that could identify someone, and those that hold no answers."""

import re
from collections.abc import Callable, Iterable, Sequence, Set

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Reason
from awarenet.drafting.peoples_names import asks_for_a_name
from awarenet.questionnaire.choices import AGREEMENT, YES_NO
from awarenet.questionnaire.vocabulary import NO_ANSWER, TICKS
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS
from awarenet.reading.layout.headers import endings
from awarenet.reading.privacy import WITHHELD, is_contact, shown
from awarenet.text import key, words

# The reasons for leaving a column out, as the user sees them.
TOOLS_OWN = "the tool's own columns"
PERSONAL = "names and contact details"
PLACES = "coordinates"
FREE_TEXT = "free text"
IDS = "identifiers"
DATES = "dates and times"
EMPTY = "columns with no answers"

MOST_ANSWERS = 60
_METADATA = {
    *map(key, CONSENT_HEADERS),
    *words("instanceid instancename deviceid subscriberid simid simserial audit username submissiondate timestamp"),
}
_PERSONAL = re.compile(
    r"\b(\w*phone\w*|tel|mobile|gsm|whatsapp|contact|e ?mail|address|adresse|endereco|ip"
    r"|signature|photo|passport|nin|dob|birth ?date|date of birth|chw|portable|interviewed)\b"
)
_PERSONAL_PHRASE = re.compile(r"\b(your( \w+)? address|phone number|date of birth)\b")
_IMPERSONAL = re.compile(r"\b(type|kind|brand) of\b")  # as in "Type of phone"
_COORDINATE = re.compile(
    r"\b(gps|geopoint|coordinates?|lat|latitude|lon|long|lng|longitude|altitude|easting|northing|accuracy|precision)\b"
)
_TYPED = re.compile(
    r"\b(comments|comment$|remarks?|notes?|suggestions?|feedback|text)( \w+){0,2}$|^(please )?(specify|explain|"
    r"describe|precisez)$"
    r"|\b(others?|autres?|outros?|if \w+)\b.*\b(specify|explain|describe|which|precisez|especifique)\b|\w other$"
)
_IDENTIFIER = re.compile(r"\b(id|uuid|key|serial|hhid|caseid)$|^id\b")
_DATE_OR_TIME = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d|[A-Z][a-z]{2} \d\d?, \d{4}")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")
_NUMERIC_TEXT = re.compile(r"[-\d., ]+$")
_PRECISE = re.compile(r"-?\d{1,3}[.,]\d{4,}")
_MEDIA = re.compile(r"\S+\.(jpe?g|png|m4a|amr|mp[34]|wav)|https?://\S+", re.IGNORECASE)
_MOST_DEGREES = 3  # A survey seldom spans more. The coordinates of a wider one are recognised by their headers.
_FIRST_PERSON = frozenset(words("i my me we our je mon ma nous eu meu minha"))
_BAND = re.compile(r"\D*([1-9]\d*[01]) ?[-–] ?([1-9]\d*[09])\D*")
_SHORT_HEADER = 4  # words


def why_left_out(column: Column) -> Reason | None:
    """Return a reason for leaving the column out that holds for any kind of question, or None if there is none."""
    if column.is_metadata or any(key(ending) in _METADATA for ending in endings(column.texts[0])):
        return TOOLS_OWN
    if _has_only_usual_answers(column):
        return None  # Yes and No identify nobody, even under "Do you have a phone?"
    headers = [" ".join(words(_last_part(text))) for text in column.texts]
    short_headers = [text for text in headers if len(text.split()) <= _SHORT_HEADER]
    if _holds_coordinates(column, short_headers):
        return PLACES
    if _holds_dates_or_times(column):
        return DATES
    if _holds_names(column) or _asks_for_personal_details(headers, short_headers) or _holds_media_or_contacts(column):
        return PERSONAL
    if any(map(_IDENTIFIER.search, short_headers)) or _holds_serial_numbers(column):
        return IDS
    return None


def is_free_text(column: Column) -> bool:
    answers = column.answers
    given_once = sum(count == 1 for count in answers.values())
    if len(answers) - given_once > MOST_ANSWERS:
        return True
    asks_for_text = any(_TYPED.search(" ".join(words(text))) for text in column.texts)
    most_are_unique = given_once > answers.total() / 2
    return (asks_for_text or most_are_unique) and not all(map(is_usual_answer, answers))


def name_words(columns: Sequence[Column]) -> set[str]:
    """Return the words in the columns that hold people's names."""
    found: set[str] = set()
    for column in columns:
        if _holds_names(column) and why_left_out(column) == PERSONAL:
            found.update(word for word in words(" ".join(answer_texts(column))) if word.isalpha() and len(word) > 2)
    return found


def answer_texts(column: Column) -> list[str]:
    """Return the texts that a draft could copy from the column: its value labels, and its cells that have none."""
    texts = [*column.labels.values(), *(cell for cell in column.answers if cell not in column.labels)]
    return [text for text in texts if key(text) not in NO_ANSWER]


def may_be_listed(answer: str, count: int, names: Set[str]) -> bool:
    """Whether the answer is safe to copy into the draft. A rare one is more likely to be typed and identifying."""
    if count == 1:
        is_brief = len(answer.split()) <= 5 and _FIRST_PERSON.isdisjoint(words(answer))
        return is_usual_answer(answer) or (is_brief and shown(answer, names) != WITHHELD)
    return not _is_contact(answer) and (count >= 5 or names.isdisjoint(words(answer)))


def is_usual_answer(cell: str) -> bool:
    """Whether the cell is a known word for yes or no, a level of agreement, a tick, or no answer."""
    usual: Iterable[Set[str]] = (YES_NO.by_word.keys(), AGREEMENT.by_word.keys(), TICKS.keys(), NO_ANSWER.keys())
    return any(key(cell) in each for each in usual)


def _has_only_usual_answers(column: Column) -> bool:
    return bool(column.answers) and all(is_usual_answer(column.labels.get(cell, cell)) for cell in column.answers)


def _last_part(header: str) -> str:
    """Drop the groups from a header such as `household/headName`, and split a camel-case name into words."""
    if " " not in header:
        header = header.rpartition("/")[2]
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)


def _holds_coordinates(column: Column, short_headers: Sequence[str]) -> bool:
    values = column.numbers.values()
    span = max(values, default=0) - min(values, default=0)
    if span < _MOST_DEGREES and _mostly(column, _PRECISE.fullmatch):
        return True
    if not any(map(_COORDINATE.search, short_headers)) or not _mostly(column, _NUMERIC_TEXT.match):
        return False
    are_codes = all(map(str.isdigit, column.answers)) and len(column.answers) <= column.answers.total() / 2
    return not are_codes


def _holds_dates_or_times(column: Column) -> bool:
    is_choice_of_times = len(column.answers) <= 8 and _mostly(column, _TIME_OF_DAY.match)
    return _mostly(column, _DATE_OR_TIME.match) and not is_choice_of_times


def _holds_names(column: Column) -> bool:
    return asks_for_a_name(column.texts, answer_texts(column)[:500])


def _asks_for_personal_details(headers: Sequence[str], short_headers: Sequence[str]) -> bool:
    looks_personal = any(map(_PERSONAL.search, short_headers)) or any(map(_PERSONAL_PHRASE.search, headers))
    return looks_personal and not any(map(_IMPERSONAL.search, headers))


def _holds_media_or_contacts(column: Column) -> bool:
    return _mostly(column, _MEDIA.fullmatch) or _mostly(column, _is_contact, share=0.3)


def _is_contact(cell: str) -> bool:
    """Whether the cell is a contact detail. A band such as 5000-10000 is not, though it looks like a phone number."""
    band = _BAND.fullmatch(cell)
    is_band = band is not None and int(band[1]) < int(band[2]) <= 20 * int(band[1])
    return is_contact(cell) and not is_band


def _holds_serial_numbers(column: Column) -> bool:
    """Whether each row has its own whole number, and these are nearly consecutive or are long codes of one length."""
    values = sorted(column.numbers.values())
    all_differ = len(values) == column.answers.total() and len(values) > 12
    if not all_differ or not all(value.is_integer() for value in values):
        return False
    lowest, highest = values[0], values[-1]
    have_one_length = len(f"{lowest:.0f}") == len(f"{highest:.0f}")
    are_round_amounts = all(value % 10 == 0 for value in values)
    are_long_codes = lowest >= 1e5 and have_one_length and not are_round_amounts
    return are_long_codes or highest - lowest < 1.2 * len(values)


def _mostly(column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
    """Whether more than `share` of the cells pass the test, judged on the 500 commonest answers."""
    commonest = list(column.answers.items())[:500]
    return sum(count for cell, count in commonest if test(cell)) > share * sum(count for _, count in commonest)
