"""What the forms that awarenet writes call things, so that their exports can be recognised."""

import re

from awarenet.questionnaire.questions import Questionnaire
from awarenet.text import slug, unused_name

# An export that has this column, by its name or its label, came from one of our forms.
CONSENT = "awarenet_consent"
CONSENT_LABEL = "Does this person understand the survey and freely agree to take part?"
CLUSTER = "cluster"
CLUSTER_LABEL = "Cluster: the number of the sampled village or block"
STRATUM_LABEL = "Stratum: the part of the sample that this cluster belongs to"
_SPARE_CLUSTER = "awarenet_cluster"  # where a questionnaire has a question called cluster
CONSENT_HEADERS = (CONSENT, CONSENT_LABEL)
DESIGN_HEADERS = {"cluster": (_SPARE_CLUSTER, CLUSTER_LABEL, CLUSTER), "stratum": (STRATUM_LABEL, "stratum")}

_VALID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_FORBIDDEN = {"meta", "data", "instanceid", "interview", CONSENT, _SPARE_CLUSTER}


def question_names(questionnaire: Questionnaire) -> dict[str, str]:
    """Each question's name in the form, by its column: its own, unless XLSForm does not allow that."""
    names: dict[str, str] = {}
    taken = _FORBIDDEN | {name.lower() for name in questionnaire.by_name}
    for i, (column, question) in enumerate(questionnaire.questions.items(), 1):
        name = question.name
        if not _VALID.fullmatch(name) or name.lower() in _FORBIDDEN | {each.lower() for each in names.values()}:
            plain = slug(name, 40)
            name = unused_name(plain if plain[:1].isalpha() else f"question_{i}", taken)
            taken.add(name)
        names[column] = name
    return names


def cluster_name(questionnaire: Questionnaire) -> str:
    return _SPARE_CLUSTER if CLUSTER in map(str.lower, question_names(questionnaire).values()) else CLUSTER
