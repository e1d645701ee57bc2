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
# Above this number of pairs of changed rows, the rows are matched by their order alone.
_MAX_PAIRS = 40_000
# A row that has moved is searched for among this many new rows.
_MAX_CANDIDATES = 200
# Keys that are alternatives to each other. A key that replaces another inherits its comments.
_ALTERNATIVES = (
    {"thickness", "strakes"},
    {"at", "at_y", "at_z", "first", "spacing", "count"},
    {"box", "polygon"},
)
# The tables whose keys are user-defined names.
_BY_NAME = ("materials", "panels")


def amended(text: str, old: Keys, new: Keys) -> str:
    """Return the text with its values changed from `old` to `new`.

    `old` must have the text's keys in the text's order, though their spelling may differ.
    """
    try:
        document = tomlrt.loads(text)
    except tomlrt.TOMLError:
        document = tomlrt.loads(plain_spaces(text))
    amendment = _Amendment()
    amendment.table(document, "", old, new, top=True)
    amendment.follow_moved_rows()
    return tomlrt.dumps(document)


def comments_lost(before: str, after: str) -> list[str]:
    """Return the comments that are in the text `before` but not in the text `after`."""

    def found(text: str) -> Counter[str]:
        # A comment that was moved has one space after its sign.
        tokens = (token for token in TOKEN.findall(text) if token[0] == "#")
        return Counter(f"# {token[1:].strip()}" for token in tokens)

    return list(found(before) - found(after))


def _same(first: Any, second: Any) -> bool:
    return bool(first == second) and isinstance(first, bool) == isinstance(second, bool)


class _Amendment:
    """Changes a document in place.

    In each method, `name` is the key of the value being changed, and `top` is true outside any row.
    """

    def __init__(self) -> None:
        # By the name of the list: the removed rows with their comments, and the added rows.
        self._removed = defaultdict[str, list[tuple[Any, Comments]]](list)
        self._added = defaultdict[str, list[tuple[Any, Any, int]]](list)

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
                self._added[key] += [(item, table[key], i) for i, item in enumerate(value)]
        for key in [key for key in spelled if key not in new]:
            family = next((keys for keys in _ALTERNATIVES if key in keys), set())
            if successor := next((other for other in added if other in family), None):
                _replace(table, spelled[key], successor)
            elif _is_rows(old[key]):
                self._record_removed(table[spelled[key]], key, old[key], range(len(old[key])))
                self._attach_to_first_removed(key, old[key], comments.of_entry(table, spelled[key]))
                del table[spelled[key]]
            else:
                _remove(table, spelled[key])

    def _list(self, items: Any, name: str, old: list[Any], new: list[Any]) -> None:
        pairs = list(_matched(old, new))
        self._record_removed(items, name, old, [i for i, j in pairs if i is not None and j is None])
        self._added[name] += [(new[j], items, j) for i, j in pairs if i is None and j is not None]
        # Work from the end, so that the indices of the earlier items do not change.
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
        # Delete last, because a list of tables that becomes empty loses its place in the file.
        for i in removed:
            del items[i]

    def _record_removed(
        self, items: Any, name: str, old: list[Any], numbers: Iterable[int]
    ) -> None:
        self._removed[name] += [(old[i], comments.of_whole(items, i)) for i in numbers]

    def _attach_to_first_removed(self, name: str, rows: list[Any], of_list: Comments) -> None:
        """Attach the comments of a removed list to its first row."""
        first, of_row = self._removed[name][-len(rows)]
        self._removed[name][-len(rows)] = first, of_list + of_row

    def follow_moved_rows(self) -> None:
        """Restore the comments of rows that moved to another list, such as another panel's."""
        for name, removed in self._removed.items():
            added = self._added[name]
            for before, its_comments in (pair for pair in removed if pair[1] != Comments()):
                scores = [_row_similarity(before, after) for after, _, _ in added[:_MAX_CANDIDATES]]
                if scores and max(scores) >= 0.5:
                    _, items, number = added.pop(scores.index(max(scores)))
                    comments.put(items, number, its_comments)


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _row_similarity(before: Any, after: Any) -> float:
    """Return a score from 0 to 1. The profile counts most, since positions often change."""
    if not (isinstance(before, dict) and isinstance(after, dict)) or "name" in before:
        return float(before == after)
    equal_share = sum(after.get(key) == value for key, value in before.items()) / max(
        len(before), 1
    )
    same_profile = "profile" in before and before["profile"] == after.get("profile")
    return (1 + equal_share) / 2 if same_profile else equal_share


def _renamings(old: Keys, new: Keys) -> Iterator[tuple[str, str]]:
    """Pair each removed name with a new name that has the same values, or else the same place."""
    gone, fresh = [name for name in old if name not in new], [n for n in new if n not in old]
    for before in list(gone):
        if after := next((n for n in fresh[:_MAX_CANDIDATES] if new[n] == old[before]), None):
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
    """Remove a key but keep the comment above it, which may describe all the keys that follow."""
    keys = list(table)
    following = next(iter(keys[keys.index(key) + 1 :]), None)
    above = table.leading_comments.get(key, ())
    del table[key]
    if above and following and not isinstance(table[following], dict | tomlrt.AoT):
        table.leading_comments[following] = (*above, *table.leading_comments.get(following, ()))


def _matched(old: list[Any], new: list[Any]) -> Iterator[tuple[int | None, int | None]]:
    """Yield the old and new index of each item, in order. None marks an added or removed item."""
    before, after = ([json.dumps(item, sort_keys=True) for item in items] for items in (old, new))
    for tag, i, i_end, j, j_end in SequenceMatcher(None, before, after).get_opcodes():
        if tag == "equal" or (i_end - i) * (j_end - j) > _MAX_PAIRS:
            pairs = list(zip(range(i, i_end), range(j, j_end), strict=False))
        else:
            pairs = [(i + a, j + b) for a, b in _best_pairs(old[i:i_end], new[j:j_end])]
        for a, b in [*pairs, (i_end, j_end)]:
            yield from ((gone, None) for gone in range(i, a))
            yield from ((None, added) for added in range(j, b))
            if a < i_end:
                yield a, b
            i, j = a + 1, b + 1


def _best_pairs(old: list[Any], new: list[Any]) -> list[tuple[int, int]]:
    """Return the pairs of indices, in order, whose items have the most in common."""
    best: list[tuple[float, list[tuple[int, int]]]] = [(0.0, [])] * (len(new) + 1)
    for a, old_item in enumerate(old):
        above, best = best, best[:1]
        for b, new_item in enumerate(new):
            score, pairs = above[b]
            paired = (score + 0.01 + _shared_values(old_item, new_item), [*pairs, (a, b)])
            best.append(max(above[b + 1], best[b], paired, key=lambda option: option[0]))
    return best[-1][1]


def _shared_values(first: Any, second: Any) -> float:
    if isinstance(first, dict) and isinstance(second, dict):
        shared = (key for key in first.keys() & second.keys() if first[key] == second[key])
        return sum(3 if key in ("name", "points") else 1 for key in shared)
    if isinstance(first, list) and isinstance(second, list):
        return sum(a == b for a, b in zip(first, second, strict=False))
    return 0
