"""Update a YAML text to hold new data, keeping its comments, order, quotes and anchors."""

import io
import re
from typing import Any

from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from awarenet.errors import InputError
from awarenet.webapp.merging import Data, is_same
from awarenet.webapp.yaml_comments import with_comments, without_comments
from awarenet.yamlfile import parse_yaml

_NULLS = ("", "~", "null")
_LONGEST_FLOW = 100  # characters
_BARE = re.compile(r"(?!(y|n|yes|no|on|off|null)$)[^\W\d][\w '’()./+-]*(?<! )|-?(0|[1-9]\d*)(\.\d+)?", re.IGNORECASE)


class _TextResolver(VersionedResolver):
    """Reads every scalar as text, as `yamlfile` does, so that 007 stays 007 and the keys 1 and true stay distinct."""

    @property
    def versioned_resolver(self) -> Any:
        return {null[:1]: [("tag:yaml.org,2002:null", re.compile(f"{null}$"))] for null in _NULLS}


def rewritten(text: str, wanted: Data, name: str) -> str:
    """Return `text`, changed as little as possible to hold `wanted`. `name` is the file's name, for errors."""
    before = parse_yaml(text, name).data or {}
    if is_same(before, wanted):
        return text
    # ruamel ties a comment to the entry above it, and would delete it with that entry. So we handle comments ourselves.
    bare, comments = without_comments(text)
    editor, written = _editor(), io.StringIO()
    unsafe = InputError(name, "this change cannot be made without harm to the rest of the file.", "Make it by hand.")
    try:
        root = editor.load("\n".join(bare) + "\n") or CommentedMap()
        _update(root, before, wanted)
        if wanted:
            editor.dump(root, written)
    except YAMLError:
        raise unsafe from None
    result = with_comments(written.getvalue().splitlines(), bare, comments)
    if (parse_yaml(result, name).data or {}) != wanted:
        raise unsafe
    return result


def _editor() -> YAML:
    editor = YAML()
    editor.Resolver = _TextResolver
    editor.preserve_quotes = True
    editor.width = 1_000_000  # never wrap a line
    editor.indent(mapping=2, sequence=4, offset=2)
    return editor


def _update(node: CommentedMap, before: Data, wanted: Data) -> None:
    for key in before.keys() - wanted.keys():
        del node[key]
    for place, (key, value) in enumerate(wanted.items()):
        if key not in before:
            node.insert(place, _node(key), _node(value))
        elif is_same(before[key], value):
            continue
        elif _can_be_updated(node[key], before[key], value):
            _update(node[key], before[key], value)
        else:
            node[key] = _node(value)


def _can_be_updated(node: object, before: Any, wanted: object) -> bool:
    """Whether a mapping can be edited in place. It cannot if an anchor shares it, or if its keys change order."""
    if not (isinstance(node, CommentedMap) and isinstance(wanted, dict) and before) or node.anchor.value:
        return False
    return [key for key in before if key in wanted] == [key for key in wanted if key in before]


def _node(value: Any) -> Any:
    """Convert plain data to ruamel's nodes. A short, flat collection is written on one line."""
    if value is None:
        return None
    if isinstance(value, str):
        return value if _BARE.fullmatch(value) else DoubleQuotedScalarString(value)
    node: CommentedMap | CommentedSeq
    if isinstance(value, dict):
        node = CommentedMap((_node(key), _node(item)) for key, item in value.items())
        is_flat = all(isinstance(item, str) for item in value.values()) and "header" not in value
    else:
        node, is_flat = CommentedSeq(map(_node, value)), True
    if is_flat and len(str(value)) < _LONGEST_FLOW:
        node.fa.set_flow_style()
    return node
