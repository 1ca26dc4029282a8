"""What is laid in each pipe, from upstream to downstream."""

from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats
from netopt.network.catalogue import Size
from netopt.network.pipe import existing_size
from netopt.sizing.model import Model, Offer

NEW, PARALLEL, EXISTING = ROLES = ("new", "parallel", "existing")


class Piece(NamedTuple):
    """A length of one size: `new`, `parallel` to the existing pipe, or that `existing` pipe."""

    size: Size
    length_m: float
    role: str = NEW


def lay(model: Model, offer: Offer, lengths: Floats) -> list[list[Piece]]:
    """The options in use as pieces, joined where a size runs on through a pipe's profile."""
    pipes, sizes = model.derived.project.pipes, model.criteria.catalogue.sizes
    used = np.flatnonzero(lengths)
    owners = model.links.pipe[offer.problem.link_of_option[used]]
    pieces: list[list[Piece]] = [[] for _ in pipes]
    previous = None
    for index, code, length in zip(
        owners.tolist(), offer.codes[used].tolist(), lengths[used].tolist(), strict=True
    ):
        if (index, code) == previous:
            length += pieces[index].pop().length_m
        role, number = divmod(code, len(sizes))
        kept = existing_size(pipes[index]) if ROLES[role] == EXISTING else None
        pieces[index].append(Piece(kept or sizes[number], length, ROLES[role]))
        previous = index, code
    return pieces
