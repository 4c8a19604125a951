"""Tell a list of members from a list of nets, and from any other list that belongs to a household."""

import re
from itertools import takewhile
from pathlib import PurePosixPath

from awarenet.questionnaire.vocabulary import COUNTS, OF_A_NET, OF_A_PERSON
from awarenet.reading.roles import HOUSEHOLD
from awarenet.reading.structure.keys import MOSTLY, Link
from awarenet.reading.structure.profile import Profile
from awarenet.settings import Holds
from awarenet.text import number, words

_NETS = re.compile(r"nets?\b|\bnet(?!work)|itns?\b|llin|moustiquaire|milda|mosquiteir|\bredes?\b|^tn$")
_MEMBERS = re.compile(r"memb|roster|people|person|pessoa|individu|child|enfant|crianca|wom[ae]n|femme|resident|^hl$")
_OF_NETS = re.compile(r"brand|marque|marca|hung|hang|torn|hole|wash|lav[ae]|\btrous?\b|shape|colou?r|repair")
_OF_MEMBERS = re.compile(r"\b(sex[eo]?|gender|relation\w*|parente\w*|marital|school\w*|educ\w*|fever)\b")
_LEAST_HEADERS = 2


def kind_of_list(link: Link) -> tuple[Holds | None, str]:
    """Return what the list holds and the evidence for it, or None. Stronger kinds of evidence are tried first."""
    table = link.table
    if table.stated:
        return table.stated, "survey.yaml says so"
    name = _own_name(table, link.parent)
    signs = (
        (has_fields_of_a_net(table), _has_fields_of_a_person(table), "its columns"),
        (bool(_NETS.search(name)) and not table.has("net_use"), bool(_MEMBERS.search(name)), "its name"),
        (_has_rows_as_counted(link, "nets"), _has_rows_as_counted(link, "members"), "the households' counts"),
        (_has_headers_of_nets(table), _has_headers_of_people(table), "its columns"),
        (False, table.has("age"), "its columns"),
    )
    for of_nets, of_members, evidence in signs:
        if of_nets != of_members:
            return Holds.NETS if of_nets else Holds.MEMBERS, f"judged by {evidence}"
    return None, ""


def has_fields_of_a_net(table: Profile) -> bool:
    """A list of members may also describe the net that each one used."""
    return table.has(*OF_A_NET) and not _has_fields_of_a_person(table) and not table.has("has_net", *COUNTS)


def _has_fields_of_a_person(table: Profile) -> bool:
    """A list of nets may call its own column net_use, so that name alone proves nothing."""
    has_both_uses = table.has("net_use") and table.has("net_slept_under")
    return has_both_uses or table.has("sex", *OF_A_PERSON - {"net_use"})


def _headers(table: Profile) -> list[str]:
    return [" ".join(words(table.layout.header(i))) for i in table.by_header.values()]


def _has_headers_of_nets(table: Profile) -> bool:
    return sum(bool(_OF_NETS.search(header)) for header in _headers(table)) >= _LEAST_HEADERS


def _has_headers_of_people(table: Profile) -> bool:
    return table.has("net_use") or any(map(_OF_MEMBERS.search, _headers(table)))


def may_list_nets(table: Profile) -> bool:
    """Whether a table without a parent has several rows for each household, and describes nets and no person."""
    key = table.layout.matches.columns.get(HOUSEHOLD)
    if not key or table.has("sex", "age", *OF_A_PERSON) or _has_headers_of_people(table):
        return False
    is_about_nets = _NETS.search(" ".join(words(table.name))) or _has_headers_of_nets(table)
    return bool(is_about_nets) and Link(table, table, key, key).keys.duplicated().mean() > 0.1


def _own_name(table: Profile, parent: Profile) -> str:
    """The words of the table's name, without the form's title, which may itself be about nets."""

    def name_of(profile: Profile) -> list[str]:
        sheet = profile.layout.sheet
        return words(sheet.tab or PurePosixPath(sheet.file).stem)

    own = name_of(table)
    shared_start = list(takewhile(lambda both: both[0] == both[1], zip(own, name_of(parent), strict=False)))
    return " ".join(own[len(shared_start) :])


def _has_rows_as_counted(link: Link, field: str) -> bool:
    """Whether most households have as many rows in the list as their own table counts."""
    columns = link.parent.layout.matches.columns.get(field, [])
    if len(columns) != 1:
        return False
    counted = link.parent.values(columns[0]).texts[link.parent_keys.index]
    listed = link.parent_keys.map(link.keys.value_counts()).fillna(0)
    agreeing = [(number(cell) or 0) == rows for cell, rows in zip(counted, listed, strict=True)]
    return sum(agreeing) >= MOSTLY * len(agreeing) > 0
