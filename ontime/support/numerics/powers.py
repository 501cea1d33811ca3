"""Powers, sums of powers and long products of small matrices, by repeated squaring."""

import numpy as np

from ontime.support.aliases import Floats, Ints, Numbers


def powers(matrix: Numbers, highest: int) -> Numbers:
    """The powers 0, 1, …, `highest` of a matrix, stacked along a new first axis."""
    if len(matrix) == 1:
        return matrix ** np.arange(highest + 1)[:, None, None]
    listed = np.eye(len(matrix))[None]
    while len(listed) <= highest:
        listed = np.concatenate([listed, listed[: highest + 1 - len(listed)] @ listed[-1] @ matrix])
    return listed


def sum_of_powers(
    matrix: Numbers, columns: Numbers, count: int, deficit: Numbers | float = 0.0
) -> Numbers:
    """(I + H + … + H^(count − 1))·columns, for a transition matrix H or a stack of them.

    `deficit` is 1 minus each row's sum, to full precision. It is summed alongside, and used to
    correct the row sums of each power. Otherwise rounding errors would grow with the count.
    """
    block = np.concatenate([columns, deficit + np.zeros_like(columns[..., :1])], axis=-1)
    total = np.zeros_like(block)
    while count > max(matrix.shape[-1] // block.shape[-1], 1):  # fewer terms are cheaper one by one
        count, odd = divmod(count, 2)
        if odd:
            total = block + matrix @ total
        block, matrix = block + matrix @ block, matrix @ matrix
        sums, lost = matrix.sum(axis=-1, keepdims=True), block[..., -1:]
        if (abs(sums) < 1e-18).all() and abs(matrix).max() < 1e-18:
            return block[..., :-1]
        matrix *= np.divide(1 - lost, sums, out=np.ones_like(sums), where=abs(lost) < 0.5)
    for _ in range(count):
        total = block + matrix @ total
    return total[..., :-1]


def product(matrices: Floats, order: Ints) -> Floats:
    """matrices[order[0]] @ matrices[order[1]] @ …, quickly if the order repeats itself.

    Each round multiplies the neighbours in pairs, and computes equal pairs only once.
    """
    while len(order) > 1:
        matrices = np.concatenate([matrices, np.eye(matrices.shape[-1])[None]])
        padded = np.pad(order, (0, len(order) % 2), constant_values=len(matrices) - 1)
        pairs, order = np.unique(padded[::2] * len(matrices) + padded[1::2], return_inverse=True)
        matrices = matrices[pairs // len(matrices)] @ matrices[pairs % len(matrices)]
    return matrices[order[0]]
