"""The hydraulic grade along a line, from the few points where it is known."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from hydraulics.friction import colebrook

ROUGHNESS = 0.5e-3
"""m. DSİ's value for every material, which includes a margin."""


def hydraulic_grade(
    chainages: Sequence[float],
    known: Sequence[float | None],
    *,
    bore: ArrayLike,
    flow: ArrayLike,
    roughness: float = ROUGHNESS,
) -> Floats:
    """The grade at every chainage, by Colebrook-White where it is not `known`.

    `bore` and `flow` are one value, or one a point for the pipe that leaves it. Between two known
    grades their difference is shared out in proportion to friction.
    """
    given = [index for index, grade in enumerate(known) if grade is not None]
    if not given or len(known) != len(chainages):
        raise InputError("give a grade or None for every chainage, and at least one grade")
    gradients = np.broadcast_to(colebrook(flow, bore, roughness), len(chainages))[:-1]
    # The trace of slope shares a difference out by length where nothing flows.
    losses = np.concatenate([[0.0], np.cumsum((gradients + 1e-12) * np.diff(chainages))])
    starts = np.array([known[index] for index in given], dtype=float) + losses[given]
    grades = np.interp(losses, losses[given], starts) - losses
    grades[given] = [known[index] for index in given]
    return np.asarray(grades)
