"""The name under which the drafter imports the labels of totals rows."""

from awarenet.reading.respondents.non_respondents import SUMMARY_LABEL

__all__ = ["SUMMARY_LABEL"]
