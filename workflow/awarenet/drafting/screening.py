"""Which columns a draft must leave out: whatever could identify someone, and whatever is no answer."""

import re
from collections.abc import Callable, Iterable, Sequence, Set

from awarenet.drafting.columns import Column
from awarenet.questionnaire.choices import AGREEMENT, YES_NO
from awarenet.questionnaire.vocabulary import NO_ANSWER, TICKS
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS
from awarenet.reading.layout.headers import endings
from awarenet.reading.privacy import PERSONAL_HEADER, WITHHELD, is_contact, shown
from awarenet.text import key, words

TOOLS_OWN, PERSONAL, PLACES = "the tool's own columns", "names and contact details", "coordinates"
FREE_TEXT, IDS, DATES, EMPTY = "free text", "identifiers", "dates and times", "columns with no answers"
MOST_ANSWERS = 60
_METADATA = {
    *map(key, CONSENT_HEADERS),
    *words("instanceid instancename deviceid subscriberid simid simserial audit username submissiondate timestamp"),
}
_PERSONAL = re.compile(
    rf"{PERSONAL_HEADER.pattern}|\b(\w*phone\w*|tel|mobile|gsm|whatsapp|contact|e ?mail|address|adresse|endereco|ip"
    r"|signature|photo|passport|nin|dob|birth ?date|date of birth|supervisor|interviewer|enumerator|collector"
    r"|respondent|participant|chw|portable|interviewed|collected by|nm|(resp|hh|head|child|first|last|full|f|l)name)\b"
)
_PERSONAL_PHRASE = re.compile(
    r"\b(your( \w+)? (name|address)|names? of|s name|phone number|date of birth|is collecting|select the respondent)\b"
)
# These ask for the name of a thing, or use a word such as phone of something else.
_IMPERSONAL = re.compile(
    r"^name (the|an?|one|any|two|three)\b|\b(type|kind|brand) of\b"
    r"|names? of (the |an? )?(\w+ )?(parasite|drug|medicine|disease|vector|mosquito|insect\w*|treatment|net)"
)
_COORDINATE = re.compile(
    r"\b(gps|geopoint|coordinates?|lat|latitude|lon|long|lng|longitude|altitude|easting|northing|accuracy|precision)\b"
)
_TYPED = re.compile(
    r"\b(comments?|remarks?|notes?|suggestions?|feedback|text)( \w+){0,2}$|^(please )?(specify|explain|"
    r"describe|precisez)$"
    r"|\b(others?|autres?|outros?|if \w+)\b.*\b(specify|explain|describe|which|precisez|especifique)\b|\w other$"
)
_IDENTIFIER = re.compile(r"\b(id|uuid|key|serial|hhid|caseid)$|^id\b")
_MOMENT = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d|[A-Z][a-z]{2} \d\d?, \d{4}")
_PRECISE = re.compile(r"-?\d{1,3}[.,]\d{4,}")
_MEDIA = re.compile(r"\S+\.(jpe?g|png|m4a|amr|mp[34]|wav)|https?://\S+", re.IGNORECASE)
_DEGREES = 3  # that a survey seldom spans. A wider one is known by its headers
_FIRST_PERSON = frozenset(words("i my me we our je mon ma nous eu meu minha"))
_BAND = re.compile(r"\D*([1-9]\d*[01]) ?[-–] ?([1-9]\d*[09])\D*")
_SHORT_HEADER = 4  # words


def why_left_out(column: Column) -> str | None:
    """For reasons that hold whatever kind of question the column is."""
    if column.is_the_tools or any(key(ending) in _METADATA for ending in endings(column.texts[0])):
        return TOOLS_OWN
    if column.answers and all(is_usual_answer(column.labels.get(cell, cell)) for cell in column.answers):
        return None  # as to "Do you have a phone?"
    said = [" ".join(words(_last_part(text))) for text in column.texts]
    brief = [text for text in said if len(text.split()) <= _SHORT_HEADER]
    values = list(column.numbers.values()) or [0]
    is_precise = _mostly(column, _PRECISE.fullmatch) and max(values) - min(values) < _DEGREES
    if is_precise or (
        any(map(_COORDINATE.search, brief)) and _mostly(column, re.compile(r"[-\d., ]+$").match) and _is_varied(column)
    ):
        return PLACES
    is_choice_of_times = len(column.answers) <= 8 and _mostly(column, re.compile(r"\d\d?:\d\d").match)
    if _mostly(column, _MOMENT.match) and not is_choice_of_times:
        return DATES
    if (any(map(_is_personal, brief)) or any(map(_PERSONAL_PHRASE.search, said))) and not any(
        map(_IMPERSONAL.search, said)
    ):
        return PERSONAL
    if _mostly(column, _MEDIA.fullmatch) or _mostly(column, _is_contact, share=0.3):
        return PERSONAL
    return IDS if any(map(_IDENTIFIER.search, brief)) or _numbers_people(column) else None


def is_free_text(column: Column) -> bool:
    answers = column.answers
    given_once = sum(count == 1 for count in answers.values())
    says_so = any(_TYPED.search(" ".join(words(text))) for text in column.texts)
    says_so = says_so and not all(map(is_usual_answer, answers))
    is_varied = given_once > answers.total() / 2 and not all(map(is_usual_answer, answers))
    return says_so or is_varied or len(answers) - given_once > MOST_ANSWERS


def name_words(columns: Sequence[Column]) -> set[str]:
    """The words in columns that hold people's names."""
    named = (c for c in columns if any(PERSONAL_HEADER.search(" ".join(words(text))) for text in c.texts))
    personal = (column for column in named if why_left_out(column) == PERSONAL)
    return {word for column in personal for word in words(" ".join(column.counts)) if word.isalpha() and len(word) > 2}


def may_be_listed(answer: str, count: int, names: Set[str]) -> bool:
    """The fewer gave an answer, the likelier it is that they typed it, and that it tells who they are."""
    if count == 1:
        is_brief = len(answer.split()) <= 5 and _FIRST_PERSON.isdisjoint(words(answer))
        return is_usual_answer(answer) or (is_brief and shown(answer, names) != WITHHELD)
    return not _is_contact(answer) and (count >= 5 or names.isdisjoint(words(answer)))


def _is_contact(cell: str) -> bool:
    """An income of 5000-10000 has as many digits as a phone number."""
    band = _BAND.fullmatch(cell)
    return is_contact(cell) and not (band and int(band[1]) < int(band[2]) <= 20 * int(band[1]))


def _last_part(header: str) -> str:
    """Without the groups around it, and with the words of a name such as headName apart."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header if " " in header else header.rpartition("/")[2])


def _is_personal(header: str) -> bool:
    """The word respondent heads a column of names only when it stands alone."""
    found = [match[0] for match in _PERSONAL.finditer(header)]
    return any(word not in ("respondent", "participant") or header == word for word in found)


def is_usual_answer(cell: str) -> bool:
    usual: Iterable[Set[str]] = (YES_NO.by_word.keys(), AGREEMENT.by_word.keys(), TICKS.keys(), NO_ANSWER.keys())
    return any(key(cell) in each for each in usual)


def _mostly(column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
    first = list(column.answers.items())[:500]
    return sum(count for cell, count in first if test(cell)) > share * sum(count for _, count in first)


def _is_varied(column: Column) -> bool:
    return any(not cell.isdigit() for cell in column.answers) or len(column.answers) > column.answers.total() / 2


def _numbers_people(column: Column) -> bool:
    values = sorted(column.numbers.values())
    all_differ = len(values) == column.answers.total() > 12
    if not all_differ or not all(value.is_integer() for value in values):
        return False
    are_long_codes = (
        values[0] >= 1e5 and len(f"{values[0]:.0f}") == len(f"{values[-1]:.0f}") and any(v % 10 for v in values)
    )
    return are_long_codes or values[-1] - values[0] < 1.2 * len(values)
