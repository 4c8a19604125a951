"""Recognise a column of people's names, and of a survey's staff in particular, from its header and its answers."""

import re
from collections.abc import Collection, Sequence, Set

from awarenet.reading.privacy import PERSONAL_HEADER
from awarenet.text import words

_SHORT_HEADER = 4  # words
_ROLES = ("interviewer", "enumerator", "supervisor", "enqueteur", "entrevistador", "inquiridor", "encuestador")
# An abbreviation such as "interv" or "sup" may also stand for one of these.
_OTHER_READINGS = ("intervention", "interval", "interest", "internet", "support", "supply", "supplement", "entry")
_STAFF = re.compile(
    r"interviewer|enumerat[oe]r|supervis(or|eur)|enquet(eur|rice)|entrevistador|inquiridor|encuestador|surveyor"
    r"|\bcollector|data ?(collector|clerk|entry)|field ?(worker|officer|staff|agent|assistant|editor)|team ?lead"
    r"|research ?assistant|chef ?d? ?equipe|\b(controleur|investigator|keyer|agent de (collecte|saisie))"
    r"|(interview|conduct|collect|fill|enter|record|complet|check|review|submitt|administer|verifi)ed ?(in )?by\b"
    r"(?! \w+ \w)"
)
_ASKS_WHO = re.compile(
    r"\bwho (is |has |was )?(conduct|collect|fill|administer|complet|did|enter|record)\w* (\w+ ){0,2}"
    r"(interview|survey|form|questionnaire|data)|\bwho (is )?interview|\bis collecting|\bselect the respondent"
)
_ASKS_A_NAME = re.compile(r"\b(your( \w+)? name|names? of|s( \w+)? name|votre nom|seu nome)\b")
_NAME = re.compile(rf"{PERSONAL_HEADER.pattern}|\b(nm|noms|initials)\b")
_ROLE_ALONE = frozenset(words("agent ra fw editor recorder assessor respondent participant"))
_MAYBE_A_ROLE = frozenset(words("team staff officer worker user operator volunteer leader head chief by who equipe"))
_BESIDE_A_ROLE = frozenset(words("id code no num number of the du de l s selected field data main survey"))
_THING = (
    r"(vill?|village|community|comm|town|city|hamlet|settlement|camp|locality|site|place|area|ea|cluster|ward|parish"
    r"|(sub ?)?(district|county)|dist|lga|state|region|province|prov|zone|country|commune|quartier|localite|aldeia"
    r"|comunidade|distrito|bairro|facility|fac|hf|clinic|hospital|cent(re|er)|school|sch|market|station|file|form"
    r"|organi[sz]ation|ngo|programme|program|campaign|project|brand|product|net|itn|llin|insect\w*|spray|mosquito(es)?"
    r"|vector|parasite|disease|illness|malaria|symptom|sign|cause|way|method|source|drug|med|medicine|medicament"
    r"|antimalarial|treatment|test|vaccine|plant|herb|crop|animal)s?"
)
_NAME_OF_A_THING = re.compile(rf"\b(names?|nom|nome) (?!and |et |e )(\w+ ){{0,4}}{_THING}\b|\b{_THING}( s)? (name|nm)")
_NAME_AS_A_VERB = re.compile(r"(^|\b(you|please) )name ((the|an?|one|any|two|three|some|all)\b|the|one|any|two|three)")
_PERSON = re.compile(
    r"\b(head|chief|chef|leader|elder|worker|volunteer|chw|vht|officer|nurse|doctor|teacher|owner|person|people|member"
    r"|respondent|participant|patient|child|mother|father|caregiver|staff|agent|in charge|your( full)? name)s?\b"
)
_RUN_TOGETHER = re.compile(
    rf"(?<=\w)(?=names?\b)|(?<=\w\w)(?=nm\b)|(?<=\bname)(?!s\b|d\b|ly\b)(?=\w)|(?<=\bnameof)(?=\w)"
    rf"|(?<=\bnom)(?=enq|sup|agent|chef|cm\b|rep|prenom|{_THING}\b)"
)
_TITLE = re.compile(r"(mr|mrs|ms|miss|dr|mme|mlle|sr|sra)\.? \w|\w\. ?[^\W\d]{3,}$", re.IGNORECASE)


def asks_for_a_name(texts: Sequence[str], answers: Collection[str] = ()) -> bool:
    """`texts` are a column's header and labels. `answers` decide if these could also mean something else."""
    headers = list(map(_spaced, texts))
    if any(map(_names_staff, headers)):
        return True
    if any(map(_is_about_a_thing, headers)):
        return False
    short = [header for header in headers if len(header.split()) <= _SHORT_HEADER]
    if any(map(_NAME.search, short)) or any(map(_ASKS_A_NAME.search, headers)):
        return True
    have_titles = sum(bool(_TITLE.match(answer)) for answer in answers) > max(len(answers) / 2, 2)
    return have_titles or (any(map(_may_name_staff, short)) and look_like_full_names(answers))


def look_like_full_names(answers: Collection[str]) -> bool:
    """Whether most answers are two or three words with capitals, and few of those words recur."""
    names = [parts for answer in answers if 1 < len(parts := answer.split()) < 4 and all(map(_could_be_a_name, parts))]
    said = [word.lower() for parts in names for word in parts]
    return len(names) > max(0.6 * len(answers), 1) and len(set(said)) > 0.75 * len(said)


def repeats_names(answers: Collection[str], name_words: Set[str]) -> bool:
    """Whether most answers are full names that another column has too."""
    repeated = [answer for answer in answers if len(said := words(answer)) > 1 and set(said) <= name_words]
    return len(repeated) > len(answers) / 2


def _could_be_a_name(word: str) -> bool:
    return len(word) > 1 and word[0].isupper() and re.sub("['’.,-]", "", word).isalpha()


def _spaced(header: str) -> str:
    """Return the words of a header, without its groups and its number. `hh/q3_intvwrName` gives "intvwr name"."""
    if " " not in header:
        header = header.rpartition("/")[2]
    text = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{3})(?=\d)|(?<=\d)(?=[A-Za-z]{3})", " ", header)))
    return " ".join(word for word in _RUN_TOGETHER.sub(" ", text).split() if not any(map(str.isdigit, word)))


def _names_staff(header: str) -> bool:
    has_name_word = bool(_NAME.search(header))
    if _ASKS_WHO.search(header):
        return True
    if _STAFF.search(header):  # A long header may be an instruction, as in "Interviewer: look at the net".
        return has_name_word or len([word for word in header.split() if word not in _BESIDE_A_ROLE]) <= _SHORT_HEADER
    role = _single_role(header)
    if role in _ROLE_ALONE:
        return has_name_word or header == role
    return _abbreviates(role, _ROLES) and (has_name_word or not _abbreviates(role, _OTHER_READINGS))


def _may_name_staff(header: str) -> bool:
    return not _MAYBE_A_ROLE.isdisjoint(header.split()) or _abbreviates(_single_role(header), _ROLES)


def _single_role(header: str) -> str:
    """Return the only word that is left of a header such as `enum_id` or `intvwrcode`, or else nothing."""
    left = [word for word in header.split() if word not in _BESIDE_A_ROLE and not _NAME.fullmatch(word)]
    return re.sub(r"(?<=\w{3})(id|code|no)$", "", left[0]) if len(left) == 1 else ""


def _abbreviates(short: str, full_words: Sequence[str]) -> bool:
    """Whether `short` keeps the start of one of the words, or its consonants, and leaves out other letters."""
    pattern = re.compile(".*".join(map(re.escape, short)))
    is_consonants = len(short) > 3 and not re.search("[aeiou]", short[1:])
    return len(short) > 2 and any(
        pattern.match(word) and (is_consonants or word[:3] == short[:3]) for word in full_words
    )


def _is_about_a_thing(header: str) -> bool:
    """These only look personal: "Name one symptom" and "Name of village", but not "Name of village head"."""
    return bool(_NAME_AS_A_VERB.search(header) or (_NAME_OF_A_THING.search(header) and not _PERSON.search(header)))
