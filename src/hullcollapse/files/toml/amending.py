"""Change the values in a TOML text, and keep its comments, order and layout."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from typing import Any

import tomlrt

from hullcollapse.files.toml import comments
from hullcollapse.files.toml.comments import Comments
from hullcollapse.files.toml.parsing import TOKEN, plain_spaces
from hullcollapse.files.toml.writing import at_top, in_row, row

Keys = dict[str, Any]
# Past so many pairs of changed rows, they are matched by their order alone.
_MOST_PAIRS = 40_000
# A row that has moved is sought among so many new ones.
_MOST_CANDIDATES = 200
# Keys that say the same thing in different ways. One that takes another's place gets its comments.
_ALTERNATIVES = (
    {"thickness", "strakes"},
    {"at", "at_y", "at_z", "first", "spacing", "count"},
    {"box", "polygon"},
)
# The tables whose keys are the user's own names.
_BY_NAME = ("materials", "panels")


def amended(text: str, old: Keys, new: Keys) -> str:
    """`old` are the text's own keys, in its order, though they may be spelled otherwise."""
    try:
        document = tomlrt.loads(text)
    except tomlrt.TOMLError:
        document = tomlrt.loads(plain_spaces(text))
    amendment = _Amendment()
    amendment.table(document, "", old, new, top=True)
    amendment.follow_moved_rows()
    return tomlrt.dumps(document)


def comments_lost(before: str, after: str) -> list[str]:
    def found(text: str) -> Counter[str]:
        # A comment that was moved has one space after its sign.
        tokens = (token for token in TOKEN.findall(text) if token[0] == "#")
        return Counter(f"# {token[1:].strip()}" for token in tokens)

    return list(found(before) - found(after))


def _same(one: Any, other: Any) -> bool:
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)


class _Amendment:
    """Changes a document in place. `name` is always the key that holds the value in hand."""

    def __init__(self) -> None:
        # By the name of their lists: rows that left one with comments, and rows that came to one.
        self._left = defaultdict[str, list[tuple[Any, Comments]]](list)
        self._came = defaultdict[str, list[tuple[Any, Any, int]]](list)

    def _value(self, parent: Any, key: str | int, name: str, old: Any, new: Any, top: bool) -> None:
        if _same(old, new):
            return
        if isinstance(old, dict) and isinstance(new, dict):
            self.table(parent[key], name if isinstance(key, str) else "", old, new, top)
        elif isinstance(old, list) and isinstance(new, list) and new:
            self._list(parent[key], name, old, new)
        else:
            parent[key] = new

    def table(self, table: Any, name: str, old: Keys, new: Keys, top: bool) -> None:
        spelled = dict(zip(old, table, strict=True))
        inline = isinstance(table, tomlrt.Table) and table.is_inline
        top = top and not inline
        for before, after in _renamings(old, new) if name in _BY_NAME else ():
            _rename(table, spelled.pop(before), after)
            spelled[after], old = after, old | {after: old[before]}
        added = [key for key in new if key not in spelled]
        for key, value in new.items():
            if key in spelled:
                self._value(table, spelled[key], key, old[key], value, top)
                continue
            table[key] = at_top(value) if top else value if inline else in_row(value)
            if isinstance(value, list):
                self._came[key] += [(item, table[key], i) for i, item in enumerate(value)]
        for key in [key for key in spelled if key not in new]:
            family = next((keys for keys in _ALTERNATIVES if key in keys), set())
            if successor := next((other for other in added if other in family), None):
                _replace(table, spelled[key], successor)
            elif _is_rows(old[key]):
                self._leave(table[spelled[key]], key, old[key], range(len(old[key])))
                self._leave_with_first(key, old[key], comments.of_entry(table, spelled[key]))
                del table[spelled[key]]
            else:
                _remove(table, spelled[key])

    def _list(self, items: Any, name: str, old: list[Any], new: list[Any]) -> None:
        pairs = list(_matched(old, new))
        self._leave(items, name, old, [i for i, j in pairs if i is not None and j is None])
        self._came[name] += [(new[j], items, j) for i, j in pairs if i is None and j is not None]
        # From the end, so that the places of those before stay as they were.
        place, removed = len(old), list[int]()
        for i, j in reversed(pairs):
            if i is None and j is not None:
                items.insert(place, row(new[j]) if isinstance(items, tomlrt.AoT) else new[j])
                removed = [later + 1 for later in removed]
            elif i is not None:
                place = i
                if j is None:
                    removed.append(i)
                else:
                    self._value(items, i, name, old[i], new[j], top=False)
        # Last, since a list of tables that is emptied loses its place in the file.
        for i in removed:
            del items[i]

    def _leave(self, items: Any, name: str, old: list[Any], numbers: Iterable[int]) -> None:
        self._left[name] += [(old[i], comments.of_whole(items, i)) for i in numbers]

    def _leave_with_first(self, name: str, rows: list[Any], of_list: Comments) -> None:
        """The comments on a list that is gone follow its first row."""
        first, of_row = self._left[name][-len(rows)]
        self._left[name][-len(rows)] = first, of_list + of_row

    def follow_moved_rows(self) -> None:
        """A row that left one list and came to another, as to another panel, keeps its comments."""
        for name, left in self._left.items():
            came = self._came[name]
            for before, its_comments in (pair for pair in left if pair[1] != Comments()):
                scores = [_sameness(before, after) for after, _, _ in came[:_MOST_CANDIDATES]]
                if scores and max(scores) >= 0.5:
                    _, items, number = came.pop(scores.index(max(scores)))
                    comments.put(items, number, its_comments)


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _sameness(before: Any, after: Any) -> float:
    """From 0 to 1. A row of stiffeners that moves to another panel often gets new positions."""
    if not (isinstance(before, dict) and isinstance(after, dict)) or "name" in before:
        return float(before == after)
    alike = sum(after.get(key) == value for key, value in before.items()) / max(len(before), 1)
    same_profile = "profile" in before and before["profile"] == after.get("profile")
    return (1 + alike) / 2 if same_profile else alike


def _renamings(old: Keys, new: Keys) -> Iterator[tuple[str, str]]:
    """A name that is gone became a new one that has the same values, or else its place."""
    gone, fresh = [name for name in old if name not in new], [n for n in new if n not in old]
    for before in list(gone):
        if after := next((n for n in fresh[:_MOST_CANDIDATES] if new[n] == old[before]), None):
            gone.remove(before)
            fresh.remove(after)
            yield before, after
    yield from ((a, b) for a, b in zip(old, new, strict=False) if a in gone and b in fresh)


def _rename(table: Any, before: str, after: str) -> None:
    order = [after if key == before else key for key in table]
    its_comments = comments.of_entry(table, before)
    table[after] = table[before]
    del table[before]
    table.sort(key=order.index)
    if its_comments != Comments():
        comments.put(table, after, its_comments)


def _replace(table: Any, before: str, after: str) -> None:
    order = [after if key == before else key for key in table if key != after]
    its_comments = comments.of_entry(table, after) + comments.of_whole(table, before)
    del table[before]
    table.sort(key=order.index)
    comments.put(table, after, its_comments)


def _remove(table: Any, key: str) -> None:
    """The comment above a key may be of all that follow, as the head of a file is."""
    keys = list(table)
    following = next(iter(keys[keys.index(key) + 1 :]), None)
    above = table.leading_comments.get(key, ())
    del table[key]
    if above and following and not isinstance(table[following], dict | tomlrt.AoT):
        table.leading_comments[following] = (*above, *table.leading_comments.get(following, ()))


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
