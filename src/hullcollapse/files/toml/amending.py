"""Change the values in a TOML text, and keep its comments, order and layout."""

import json
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

import tomlrt

from hullcollapse.files.toml.parsing import TOKEN, plain_spaces
from hullcollapse.files.toml.writing import at_top, in_row, row

Keys = dict[str, Any]
# Past so many pairs of changed rows, they are matched by their order alone.
_MOST_PAIRS = 40_000


def amended(text: str, old: Keys, new: Keys) -> str:
    """`old` are the text's own keys, in its order, though they may be spelled otherwise."""
    try:
        document = tomlrt.loads(text)
    except tomlrt.TOMLError:
        document = tomlrt.loads(plain_spaces(text))
    _amend_table(document, old, new, top=True)
    return tomlrt.dumps(document)


def comments_lost(before: str, after: str) -> list[str]:
    old, new = (Counter(t for t in TOKEN.findall(own) if t[0] == "#") for own in (before, after))
    return list(old - new)


def _same(one: Any, other: Any) -> bool:
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)


def _amend(parent: Any, key: str | int, old: Any, new: Any, top: bool) -> None:
    if _same(old, new):
        return
    if isinstance(old, dict) and isinstance(new, dict):
        _amend_table(parent[key], old, new, top)
    elif isinstance(old, list) and isinstance(new, list) and new:
        _amend_list(parent[key], old, new)
    else:
        parent[key] = new


def _amend_table(table: Any, old: Keys, new: Keys, top: bool) -> None:
    spelled = dict(zip(old, table, strict=True))
    inline = isinstance(table, tomlrt.Table) and table.is_inline
    top = top and not inline
    for before, after in zip(old, new, strict=False):
        named = isinstance(old[before], dict) and isinstance(new[after], dict)
        if named and before not in new and after not in old and _likeness(old[before], new[after]):
            _rename(table, spelled.pop(before), after)
            spelled[after], old = after, old | {after: old[before]}
    for key, value in new.items():
        if key in spelled:
            _amend(table, spelled[key], old[key], value, top)
        else:
            table[key] = at_top(value) if top else value if inline else in_row(value)
    for key in [key for key in spelled if key not in new]:
        _remove(table, spelled[key])


def _rename(table: Any, before: str, after: str) -> None:
    order = [after if key == before else key for key in table]
    table[after] = table[before]
    if before in table.comments:
        table.comments[after] = table.comments[before]
    if before in table.leading_comments:
        table.leading_comments[after] = table.leading_comments[before]
    del table[before]
    table.sort(key=order.index)


def _remove(table: Any, key: str) -> None:
    """The comment above a key may be of all that follow, as the head of a file is."""
    keys = list(table)
    following = next(iter(keys[keys.index(key) + 1 :]), None)
    above = table.leading_comments.get(key, ())
    del table[key]
    if above and following and not isinstance(table[following], dict | tomlrt.AoT):
        table.leading_comments[following] = (*above, *table.leading_comments.get(following, ()))


def _amend_list(items: Any, old: list[Any], new: list[Any]) -> None:
    # From the end, so that the places of those before stay as they were.
    place, removed = len(old), list[int]()
    for i, j in reversed(list(_matched(old, new))):
        if i is None and j is not None:
            items.insert(place, row(new[j]) if isinstance(items, tomlrt.AoT) else new[j])
            removed = [later + 1 for later in removed]
        elif i is not None:
            place = i
            if j is None:
                removed.append(i)
            else:
                _amend(items, i, old[i], new[j], top=False)
    # Last, since a list of tables that is emptied loses its place in the file.
    for i in removed:
        del items[i]


def _matched(old: list[Any], new: list[Any]) -> Iterator[tuple[int | None, int | None]]:
    """Which item became which, in order. A row's comments follow that."""
    before, after = ([json.dumps(item, sort_keys=True) for item in own] for own in (old, new))
    for tag, i, i_end, j, j_end in SequenceMatcher(None, before, after).get_opcodes():
        if tag == "equal" or (i_end - i) * (j_end - j) > _MOST_PAIRS:
            pairs = list(zip(range(i, i_end), range(j, j_end), strict=False))
        else:
            pairs = [(i + a, j + b) for a, b in _most_alike(old[i:i_end], new[j:j_end])]
        for a, b in [*pairs, (i_end, j_end)]:
            yield from ((gone, None) for gone in range(i, a))
            yield from ((None, added) for added in range(j, b))
            yield from [(a, b)] * (a < i_end)
            i, j = a + 1, b + 1


def _most_alike(old: list[Any], new: list[Any]) -> list[tuple[int, int]]:
    """The pairs, in order, that have most in common."""
    best: list[tuple[float, list[tuple[int, int]]]] = [(0.0, [])] * (len(new) + 1)
    for a, one in enumerate(old):
        above, best = best, best[:1]
        for b, other in enumerate(new):
            score, pairs = above[b]
            paired = (score + 0.01 + _likeness(one, other), [*pairs, (a, b)])
            best.append(max(above[b + 1], best[b], paired, key=lambda own: own[0]))
    return best[-1][1]


def _likeness(one: Any, other: Any) -> float:
    if isinstance(one, dict) and isinstance(other, dict):
        shared = (key for key in one.keys() & other.keys() if one[key] == other[key])
        return sum(3 if key in ("name", "points") else 1 for key in shared)
    if isinstance(one, list) and isinstance(other, list):
        return sum(a == b for a, b in zip(one, other, strict=False))
    return 0
