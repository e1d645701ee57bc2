"""Solve symmetric equations whose matrix is a sparse pattern of dense blocks.

A *node* is a group of unknowns. The nodes are eliminated in the order of least degree, so the work
on a chain or ring of strips is proportional to their number. Each node stores a *panel*: its rows
of the upper triangle, in the columns of itself and of the later nodes that it is coupled to.
"""

import heapq
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from llvmlite.binding import add_symbol
from numba import types
from numba.extending import get_cython_function_address

from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.compiling import compiled


class Pattern(NamedTuple):
    """Where the blocks are stored. The nodes are numbered in the order of elimination.

    The panel of node i has the blocks `first_block[i]` to `first_block[i + 1]`, of which the first
    is on the diagonal. Block k is in the columns of `nodes[k]`, and starts at `starts[k]`.
    """

    sizes: Integers
    first_unknown: Integers
    widths: Integers
    first_block: Integers
    nodes: Integers
    starts: Integers

    @property
    def length(self) -> int:
        """The number of stored values."""
        return int(self.sizes @ self.widths)

    def diagonal(self) -> Integers:
        """Where the diagonal value of each unknown is stored."""
        node = np.arange(len(self.sizes)).repeat(self.sizes)
        row = np.arange(len(node)) - self.first_unknown[node]
        return np.asarray(self.starts[self.first_block[node]] + row * (self.widths[node] + 1))


def ordered(sizes: Integers, pairs: Iterable[Sequence[int]]) -> tuple[Integers, Pattern]:
    """The new number of each node, and the pattern, for these pairs of coupled nodes.

    The last node is coupled to all the others, and stays last.
    """
    last = len(sizes) - 1
    coupled = [set[int]() for _ in range(last)]
    for first, second in pairs:
        if first != second:
            coupled[first].add(second)
            coupled[second].add(first)
    queue = sorted((len(others), node) for node, others in enumerate(coupled))
    later: dict[int, set[int]] = {}
    while queue:
        degree, node = heapq.heappop(queue)
        if node in later or degree != len(coupled[node]):
            continue
        later[node] = coupled[node] | {last}
        for other in coupled[node]:
            coupled[other] = (coupled[other] | coupled[node]) - {node, other}
            heapq.heappush(queue, (len(coupled[other]), other))
    later[last] = set()
    numbers, sizes = np.argsort(list(later)), sizes[list(later)]
    panels = [np.sort(numbers[[node, *others]]) for node, others in later.items()]
    widths = np.array([sizes[panel].sum() for panel in panels])
    starts = [
        start + _starts(sizes[panel])[:-1]
        for start, panel in zip(_starts(sizes * widths), panels, strict=False)
    ]
    first_block = _starts(np.array([len(panel) for panel in panels]))
    return numbers, Pattern(
        sizes, _starts(sizes), widths, first_block, np.concatenate(panels), np.concatenate(starts)
    )


def _starts(sizes: Integers) -> Integers:
    return np.concatenate([[0], sizes.cumsum()]).astype(np.int64)


def _routine(library: str, name: str, arguments: int) -> Any:
    """A routine of SciPy's BLAS or LAPACK, which a compiled loop can call and still be cached."""
    symbol = f"hullcollapse_{name}"
    add_symbol(symbol, get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(symbol, types.void(*[types.voidptr] * arguments))


_potrf = _routine("lapack", "dpotrf", 5)
_trsm, _trsv = _routine("blas", "dtrsm", 11), _routine("blas", "dtrsv", 8)
_syrk, _gemm = _routine("blas", "dsyrk", 10), _routine("blas", "dgemm", 13)
_gemv = _routine("blas", "dgemv", 11)
# Fortran takes every argument by its address. It sees a panel transposed, as a lower triangle.
_LETTERS, _FACTORS = np.frombuffer(b"LNRT", np.uint8).copy(), np.array([1.0, -1.0])


@compiled
def _constants() -> tuple[Any, ...]:
    """The addresses of Fortran's L, N, R and T, and of 1 and −1."""
    letters, factors = _LETTERS.ctypes.data, _FACTORS.ctypes.data
    return letters, _at(letters, 1), _at(letters, 2), _at(letters, 3), factors, _at(factors, 8)


@compiled
def _at(address: Any, offset: int) -> Any:
    return address + np.uintp(offset)


@compiled
def _block_start(pattern: Pattern, row: int, column: int) -> int:
    """Where the block of two nodes is stored. `column` may not be before `row`."""
    block = pattern.first_block[row]
    while pattern.nodes[block] != column:
        block += 1
    return int(pattern.starts[block])


@compiled
def blocks(pattern: Pattern, nodes: Integers) -> Integers:
    """Where the block of each pair in a row of `nodes` is stored, or −1 below the diagonal."""
    found = np.empty((len(nodes), nodes.shape[1], nodes.shape[1]), np.int64)
    for k, i, j in np.ndindex(found.shape):
        row, column = int(nodes[k, i]), int(nodes[k, j])
        found[k, i, j] = _block_start(pattern, row, column) if row <= column else -1
    return found


@compiled
def factorise(pattern: Pattern, values: Floats, whole: Any) -> int:
    """Overwrite a matrix with its Cholesky factor. `whole` is six 32-bit integers to work in.

    Returns −1, or the node at which the matrix proved not to be positive definite.
    """
    lower, plain, right, turned, one, minus = _constants()
    size, width, rows, columns, stride, failed = [_at(whole.ctypes.data, 4 * i) for i in range(6)]
    matrix = values.ctypes.data
    for node in range(len(pattern.sizes)):
        first, end = pattern.first_block[node], pattern.first_block[node + 1]
        whole[0], whole[1] = pattern.sizes[node], pattern.widths[node]
        whole[2], diagonal = whole[1] - whole[0], _at(matrix, 8 * pattern.starts[first])
        _potrf(lower, size, diagonal, width, failed)
        if whole[5]:
            return node
        rest = _at(diagonal, 8 * whole[0])
        _trsm(right, lower, turned, plain, rows, size, one, diagonal, width, rest, width)
        for i in range(first + 1, end):
            other, a = pattern.nodes[i], _at(matrix, 8 * pattern.starts[i])
            whole[3], whole[4] = pattern.sizes[other], pattern.widths[other]
            for j in range(i, end):
                whole[2], b = pattern.sizes[pattern.nodes[j]], _at(matrix, 8 * pattern.starts[j])
                c = _at(matrix, 8 * _block_start(pattern, other, pattern.nodes[j]))
                if i == j:
                    _syrk(lower, plain, columns, size, minus, a, width, one, c, stride)
                else:
                    _gemm(
                        plain,
                        turned,
                        rows,
                        columns,
                        size,
                        minus,
                        b,
                        width,
                        a,
                        width,
                        one,
                        c,
                        stride,
                    )
    return -1


@compiled
def substitute(pattern: Pattern, factor: Floats, vector: Floats, whole: Any) -> None:
    """Overwrite the right-hand side `vector` with the solution. `whole` is as in `factorise`."""
    lower, plain, _, turned, one, minus = _constants()
    size, width, rows, step = [_at(whole.ctypes.data, 4 * i) for i in range(4)]
    count, whole[3] = len(pattern.sizes), 1
    for turn in range(2 * count):
        forward = turn < count
        node = turn if forward else 2 * count - 1 - turn
        first, end = pattern.first_block[node], pattern.first_block[node + 1]
        whole[0], whole[1] = pattern.sizes[node], pattern.widths[node]
        diagonal = _at(factor.ctypes.data, 8 * pattern.starts[first])
        x = _at(vector.ctypes.data, 8 * pattern.first_unknown[node])
        if forward:
            _trsv(lower, plain, plain, size, diagonal, width, x, step)
        for i in range(first + 1, end):
            whole[2] = pattern.sizes[pattern.nodes[i]]
            a = _at(factor.ctypes.data, 8 * pattern.starts[i])
            y = _at(vector.ctypes.data, 8 * pattern.first_unknown[pattern.nodes[i]])
            if forward:
                _gemv(plain, rows, size, minus, a, width, x, step, one, y, step)
            else:
                _gemv(turned, rows, size, minus, a, width, y, step, one, x, step)
        if not forward:
            _trsv(lower, turned, plain, size, diagonal, width, x, step)
