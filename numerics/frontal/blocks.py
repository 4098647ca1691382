"""Matrices kept as their elements, which are never summed into one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.base.frozen import Array


class Block(NamedTuple):
    """Elements of one width. Those that are alike share a matrix, which each scales in its own way."""

    unknowns: Array  # [element, column]
    matrices: Array  # [kind, column, column]
    kind: Array  # [element]
    scale: Array  # [element]


class Elements(NamedTuple):
    """Blocks laid end to end for the kernels."""

    starts: Array  # [element + 1]: into `unknowns`
    unknowns: Array
    offset: Array  # [element]: into `values`
    values: Array
    scale: Array  # [element]


class Term(NamedTuple):
    """A matrix, with its elements listed by the front that takes them in."""

    elements: Elements
    listed: Array
    first: Array  # [front + 1]: into `listed`


def springs(unknowns: Array, stretch: Array, stiffness: Array | float) -> Block:
    """Springs on Σ stretch × unknown, one for each row of `unknowns`."""
    count = len(unknowns)
    return Block(unknowns, np.outer(stretch, stretch)[None], np.zeros(count, int), np.ones(count) * stiffness)


def flatten(blocks: Sequence[Block]) -> Elements:
    widths = np.concatenate([np.full(*block.unknowns.shape) for block in blocks])
    first_value = np.cumsum([0] + [block.matrices.size for block in blocks])
    return Elements(
        np.concatenate([[0], np.cumsum(widths)]),
        np.concatenate([block.unknowns.ravel() for block in blocks]),
        np.concatenate(
            [first + b.kind * b.unknowns.shape[1] ** 2 for first, b in zip(first_value, blocks, strict=False)]
        ),
        np.concatenate([block.matrices.ravel() for block in blocks]),
        np.concatenate([block.scale for block in blocks]),
    )


def diagonal(blocks: Sequence[Block], size: int) -> Array:
    total = np.zeros(size)
    for block in blocks:
        entries = block.matrices.diagonal(axis1=1, axis2=2)[block.kind] * block.scale[:, None]
        total += np.bincount(block.unknowns.ravel(), entries.ravel(), size)
    return total


def apply(blocks: Sequence[Block], vector: Array) -> Array:
    """The product with a few small blocks, which need no ordering."""
    total = np.zeros(len(vector))
    for block in blocks:
        products = (block.matrices[block.kind] @ vector[block.unknowns, None])[..., 0] * block.scale[:, None]
        total += np.bincount(block.unknowns.ravel(), products.ravel(), len(vector))
    return total
