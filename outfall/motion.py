"""Damped oscillators in time, and the ground motion that may drive them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import InputError

MAX_SAMPLES = 200_000
LONGEST_STEP = 0.1
STRONGEST_SHAKING = 50.0
"""m/s², above any earthquake on record."""


@dataclass(frozen=True)
class Record:
    """Ground `acceleration` in m/s², sampled every `step` seconds."""

    acceleration: Floats
    step: float

    def __post_init__(self) -> None:
        if not 2 <= len(self.acceleration) <= MAX_SAMPLES:
            raise InputError(
                f"the record has {len(self.acceleration):,} samples; give from 2 to {MAX_SAMPLES:,}"
            )
        if not 1e-4 <= self.step <= LONGEST_STEP:
            raise InputError(
                f"the record's time step is {self.step:g} s; "
                f"it must be from 0.0001 to {LONGEST_STEP:g} s, so check its unit"
            )
        if not 0 < self.peak <= STRONGEST_SHAKING:
            raise InputError(
                f"the record peaks at {self.peak:g} m/s², which no earthquake does; "
                "check its values and the unit in its header"
            )

    @property
    def peak(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def duration(self) -> float:
        return (len(self.acceleration) - 1) * self.step


def integrate(
    frequencies: Floats,
    damping: float,
    load: Callable[[int, Floats], Floats],
    *,
    step: float,
    count: int,
) -> tuple[Floats, Floats]:
    """Displacements and velocities from rest of ÿ + 2ξω·ẏ + ω²·y = `load`(index, ẏ).

    Duhamel's integral (Yiğit 2010, eq. 4.61), exact for a load that is linear within each step,
    so that nothing decays unless it is damped. A load that depends on the velocity is taken at a
    predicted one, which is of second order. Rows are the `count` times; ξ must be below 1.
    """
    damped = frequencies * np.sqrt(1 - damping**2)
    pole = -damping * frequencies + 1j * damped
    decay = np.exp(pole * step)
    held = np.expm1(pole * step) / pole
    ramped = (held / step - 1) / pole
    # The state z obeys ż = pole·z + load; then y = Im z/ωD and ẏ = Im(pole·z)/ωD.
    to_velocity = pole / damped
    state = np.zeros_like(pole)
    displacement, velocity = np.zeros((2, count, len(frequencies)))
    before = load(0, velocity[0])
    for index in range(1, count):
        state = decay * state + held * before
        after = load(index, (to_velocity * state).imag)
        state += ramped * (after - before)
        displacement[index], velocity[index] = state.imag, (to_velocity * state).imag
        before = after
    return displacement / damped, velocity
