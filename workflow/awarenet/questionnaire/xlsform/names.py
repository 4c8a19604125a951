"""The names and labels in the forms that awarenet writes. The reader uses them to recognise exports of these forms."""

import re

from awarenet.questionnaire.questions import Questionnaire
from awarenet.text import slug, unused_name

# An export with a column of this name or label came from a form that awarenet wrote.
CONSENT = "awarenet_consent"
CONSENT_LABEL = "Does this person understand the survey and freely agree to take part?"
CLUSTER = "cluster"
CLUSTER_LABEL = "Cluster: the number of the sampled village or block"
STRATUM_LABEL = "Stratum: the part of the sample that this cluster belongs to"
_SPARE_CLUSTER = "awarenet_cluster"  # This name is used if the questionnaire has its own question called cluster.
CONSENT_HEADERS = (CONSENT, CONSENT_LABEL)
DESIGN_HEADERS = {"cluster": (_SPARE_CLUSTER, CLUSTER_LABEL, CLUSTER), "stratum": (STRATUM_LABEL, "stratum")}

_VALID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_FORBIDDEN = {"meta", "data", "instanceid", "interview", CONSENT, _SPARE_CLUSTER}


def question_names(questionnaire: Questionnaire) -> dict[str, str]:
    """Map each question's column to its name in the form. A question keeps its own name if XLSForm allows that."""
    names: dict[str, str] = {}
    taken = _FORBIDDEN | {name.lower() for name in questionnaire.by_name}
    for i, (column, question) in enumerate(questionnaire.questions.items(), 1):
        name = question.name
        is_in_use = name.lower() in _FORBIDDEN or name.lower() in map(str.lower, names.values())
        if is_in_use or not _VALID.fullmatch(name):
            plain = slug(name, 40)
            name = unused_name(plain if plain[:1].isalpha() else f"question_{i}", taken)
            taken.add(name)
        names[column] = name
    return names


def cluster_name(questionnaire: Questionnaire) -> str:
    return _SPARE_CLUSTER if CLUSTER in map(str.lower, question_names(questionnaire).values()) else CLUSTER
