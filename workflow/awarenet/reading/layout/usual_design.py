"""The columns that usually stand in for a design variable which a DHS recode lacks or leaves empty."""

from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.text import header_key

_SUBSTITUTES = {
    "hv022": (("hv024", "hv025"), "region with residence"),
    "v022": (("v024", "v025"), "region with residence"),
    "hv021": (("hv001",), "the cluster's number"),
    "v021": (("v001",), "the cluster's number"),
}


def offer_of_substitute(layout: Layout, name: str, header: str) -> str | None:
    """The hint for an error about the design variable `name`, if the table has the usual substitute for `header`."""
    columns, meaning = _SUBSTITUTES.get(header_key(header), ((), ""))
    index = HeaderIndex(layout.headers)
    if not columns or not all(index.find([column]) for column in columns):
        return None
    return (
        f"The usual substitute is {meaning}. Check that the survey's report describes this design, and add this line "
        f"to survey.yaml:\n\ncolumns: {{{name}: [{', '.join(columns)}]}}"
    )
