"""Invent a survey of knowledge, attitudes and practices, laid out as KoboToolbox exports it with labels.

`python -m awarenet.examples.kap FILE` writes the example's export.
"""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.arrays import Array, stream

VILLAGES, PER_VILLAGE = 20, 18
_AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


class _Respondents:
    """Schooling and the village shape what people know, and what they know shapes their other answers."""

    def __init__(self, seed: int) -> None:
        self.rng = stream(seed, "invented knowledge, attitudes and practices")
        self.count = VILLAGES * PER_VILLAGE
        self.village = np.arange(self.count) // PER_VILLAGE
        self.schooling = self.rng.choice(4, self.count, p=[0.27, 0.36, 0.27, 0.1])
        of_village = self.rng.normal(0, 0.35, VILLAGES)[self.village]
        self.knowledge = 0.5 * (self.schooling - 1.2) + of_village + self.rng.normal(0, 0.9, self.count)
        self.attitude = 0.4 * self.knowledge + self.rng.normal(0, 0.9, self.count)

    def happens(self, log_odds: float | Array) -> Array:
        """Draw, for each respondent, whether an event with these log odds happens."""
        return self.rng.logistic(size=self.count) < log_odds

    def one(self, right: str, others: Mapping[str, float], ease: float) -> Array:
        """Answer a knowledge question. `others` has the share of each wrong answer, and `ease` is in log odds."""
        wrong = self.rng.choice(list(others), self.count, p=list(others.values()))
        return np.where(self.happens(ease + 1.2 * self.knowledge), right, wrong)

    def scale(self, labels: Sequence[str], middle: float, slope: float) -> Array:
        """Answer on a scale. `middle` is the typical position from 0 to 1, and `slope` the effect of attitude."""
        place = middle + slope * self.attitude + self.rng.normal(0, 0.17, self.count)
        return np.array(labels)[np.clip(np.rint(place * (len(labels) - 1)), 0, len(labels) - 1).astype(int)]

    def several(self, header: str, boxes: Mapping[str, tuple[float, float]], asked: Array) -> dict[str, Array]:
        """Answer a select-all question, as a column that lists the answers and then a tick column for each.

        `boxes` gives each answer's log odds at a knowledge of zero, and the effect of knowledge on them.
        """
        ticks = np.array([self.happens(ease + slope * self.knowledge) for ease, slope in boxes.values()])
        ticks[0] |= ~ticks.any(axis=0)
        listed = [" ".join(np.array(list(boxes))[chosen]) for chosen in ticks.T]
        columns = {f"{header}/{label}": each.astype(int).astype(str) for label, each in zip(boxes, ticks, strict=True)}
        return {name: np.where(asked, cells, "") for name, cells in {header: listed, **columns}.items()}


def example() -> pd.DataFrame:
    people = _Respondents(seed=2026)
    rng, count = people.rng, people.count
    everyone = np.ones(count, bool)
    heard = people.happens(0.6 + 0.5 * people.knowledge)
    owns = people.happens(0.9 + 0.3 * people.knowledge)
    sleeps = owns & people.happens(1.4 + 0.9 * people.attitude)
    use = np.select(
        [sleeps & people.happens(0.7 + 0.5 * people.attitude), sleeps, owns],
        ["Every night", "Some nights", "Never"],
        "",
    )
    signs = {
        "Fever": (1.8, 0.9),
        "Headache": (0.5, 0.9),
        "Chills and shivering": (0, 0.9),
        "Skin rash": (-1.9, -0.5),
        "Cough": (-1.4, -0.4),
    }
    sources = {
        "Radio": (0.6, 0),
        "Health worker": (0.2, 0.4),
        "Family, friends or neighbours": (-0.5, -0.2),
        "School": (-1.8, 0.6),
    }
    unsure = "Don't know"
    columns = {
        "Village": [f"Village {number + 1:02}" for number in people.village],
        "Sex": np.where(people.happens(0.3), "Female", "Male"),
        "Age": np.minimum(18 + rng.gamma(2, 9, count), 85).astype(int),
        "Highest level of schooling": np.array(["None", "Primary", "Secondary", "Higher"])[people.schooling],
        "How many people live in this household?": 1 + rng.poisson(4.3, count),
        "What causes malaria?": people.one("Mosquito bites", {"Dirty water": 0.35, "The sun": 0.3, unsure: 0.35}, 1.2),
        "When do malaria mosquitoes mostly bite?": people.one(
            "At night", {"By day": 0.2, "At any time": 0.55, unsure: 0.25}, 0.6
        ),
        "Where do they breed?": people.one("Standing water", {"Long grass": 0.45, "Rubbish": 0.3, unsure: 0.25}, 0.1),
        "Can malaria pass from one person to another by touch?": people.one("No", {"Yes": 0.6, unsure: 0.4}, -0.1),
        **people.several("Which of these are signs of malaria?", signs, everyone),
        "Treated nets are safe for children.": people.scale(_AGREEMENT, 0.7, 0.17),
        "Malaria goes away without treatment.": people.scale(_AGREEMENT, 0.3, -0.17),
        "How far do you trust the clinic's malaria test?": people.scale(
            ["Not at all", "A little", "Mostly", "Fully"], 0.62, 0.17
        ),
        "From 1 to 7, how serious is malaria here?": people.scale(list("1234567"), 0.66, 0.15),
        "Have you heard a message about malaria this year?": np.where(heard, "Yes", "No"),
        **people.several("Where did you hear it?", sources, heard),
        "After how many days of fever would you go to a clinic?": rng.poisson(np.exp(0.7 - 0.25 * people.attitude)),
        "Is there a treated net in your home?": np.where(owns, "Yes", "No"),
        "How often do you sleep under one?": use,
        "Rapid test": np.where(people.happens(-0.9 - 0.6 * sleeps), "Positive", "Negative"),
        "Remarks": [f"Invented remark {i}" if i % 9 == 0 else "" for i in range(count)],
        "_id": 1001 + np.arange(count),
        "_uuid": [f"invented-{i:04}" for i in range(count)],
        "_submission_time": [f"2026-03-{2 + village:02}T16:00:00" for village in people.village],
    }
    return pd.DataFrame(columns).astype(str)


def as_export(table: pd.DataFrame) -> str:
    return str(table.to_csv(index=False, sep=";", lineterminator="\n"))


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(as_export(example()), encoding="utf-8", newline="\n")
