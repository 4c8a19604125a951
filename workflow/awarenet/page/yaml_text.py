"""Make a YAML text say new data, and keep its comments, its order, its quotes and its anchors."""

import io
import re
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

import yaml
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from awarenet.errors import InputError
from awarenet.page.merging import Data, is_same
from awarenet.yamlfile import parse_yaml

_NULLS = ("", "~", "null")
_LONGEST_FLOW = 100  # characters
_BARE = re.compile(r"(?!(y|n|yes|no|on|off|null)$)[^\W\d][\w '’()./+-]*(?<! )|-?(0|[1-9]\d*)(\.\d+)?", re.IGNORECASE)


class _TextResolver(VersionedResolver):
    """As in `yamlfile`, every scalar is text, so that 007 stays 007 and the keys 1 and true stay apart."""

    @property
    def versioned_resolver(self) -> Any:
        return {null[:1]: [("tag:yaml.org,2002:null", re.compile(f"{null}$"))] for null in _NULLS}


@dataclass
class _Comments:
    """By the number of the line, among those that hold data. Blank lines count as comments."""

    above: defaultdict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: defaultdict[int, str] = field(default_factory=lambda: defaultdict(str))


def rewritten(text: str, wanted: Data, name: str) -> str:
    before = parse_yaml(text, name).data or {}
    if is_same(before, wanted):
        return text
    # ruamel ties a comment to the entry above it, and would drop it with that entry. So comments travel apart.
    bare, comments = _without_comments(text)
    editor, written = _editor(), io.StringIO()
    cannot = InputError(name, "this change cannot be made without harm to the rest of the file.", "Make it by hand.")
    try:
        root = editor.load("\n".join(bare) + "\n") or CommentedMap()
        _update(root, before, wanted)
        if wanted:
            editor.dump(root, written)
    except YAMLError:
        raise cannot from None
    result = _with_comments(written.getvalue().splitlines(), bare, comments)
    if (parse_yaml(result, name).data or {}) != wanted:
        raise cannot
    return result


def _editor() -> YAML:
    editor = YAML()
    editor.Resolver, editor.preserve_quotes, editor.width = _TextResolver, True, 1_000_000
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
    """Not a mapping that has an anchor, which others share, nor one whose keys have changed places."""
    if not (isinstance(node, CommentedMap) and isinstance(wanted, dict) and before) or node.anchor.value:
        return False
    return [key for key in before if key in wanted] == [key for key in wanted if key in before]


def _node(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value if value is None or _BARE.fullmatch(value) else DoubleQuotedScalarString(value)
    node: CommentedMap | CommentedSeq
    if isinstance(value, dict):
        node = CommentedMap((_node(key), _node(item)) for key, item in value.items())
        is_flat = all(isinstance(item, str) for item in value.values()) and "header" not in value
    else:
        node, is_flat = CommentedSeq(map(_node, value)), True
    if is_flat and len(str(value)) < _LONGEST_FLOW:
        node.fa.set_flow_style()
    return node


def _without_comments(text: str) -> tuple[list[str], _Comments]:
    in_scalars = {
        place
        for token in yaml.scan(text, Loader=yaml.BaseLoader)
        if isinstance(token, yaml.ScalarToken)
        for place in range(token.start_mark.index, token.end_mark.index)
    }
    bare: list[str] = []
    comments, start = _Comments(), 0
    for line in text.removesuffix("\n").split("\n") if text else []:
        marks = (found for found in re.finditer(r"(^\s*|\s+)#", line) if start + found.end() - 1 not in in_scalars)
        cut = next((found.start() for found in marks), len(line))
        if line[:cut].strip() or start in in_scalars:
            comments.beside[len(bare)] = line[cut:]
            bare.append(line[:cut])
        else:
            comments.above[len(bare)].append(line)
        start += len(line) + 1
    return bare, comments


def _with_comments(lines: list[str], before: list[str], comments: _Comments) -> str:
    """Each goes back to its line. If that has changed, it goes to the line that took its place."""
    moved = {len(before): len(lines) if before else 0}
    alike = SequenceMatcher(None, [*map(str.strip, before)], [*map(str.strip, lines)], autojunk=False)
    for _, start, end, new_start, new_end in alike.get_opcodes():
        moved |= {old: min(new_start + old - start, new_end) for old in range(start, end)}
    placed = _Comments()
    for old, new in sorted(moved.items()):
        placed.above[new] += comments.above[old]
        remark = comments.beside[old]
        if remark and new < len(lines) and _first_key(lines[new]) == _first_key(before[old]) and not placed.beside[new]:
            placed.beside[new] = remark
        elif remark:
            indent = before[old][: len(before[old]) - len(before[old].lstrip())]
            placed.above[new].append(indent + remark.strip())
    whole = [each for i, line in enumerate(lines) for each in (*placed.above[i], line + placed.beside[i])]
    return "".join(f"{line}\n" for line in [*whole, *placed.above[len(lines)]])


def _first_key(line: str) -> str:
    return line.partition(":")[0].strip()
