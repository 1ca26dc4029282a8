"""Every answer that is not a result, in one shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Self

from hydraulics.errors import Fault

_MOST_SHOWN = 100


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong. `field` is the part of the request that it concerns."""

    message: str
    file: str | None = None
    line: int | None = None
    field: str | None = None


@dataclass(frozen=True)
class Failure:
    """`detail` holds the errors as the command line prints them, one a line."""

    detail: str
    errors: list[Problem]


class Refusal(Exception):
    def __init__(self, status: HTTPStatus, *problems: Problem | str) -> None:
        super().__init__(status, *problems)
        self.status = status
        self.problems = [Problem(p) if isinstance(p, str) else p for p in problems]

    @classmethod
    def of_input(cls, problems: Sequence[Problem]) -> Self:
        unshown = len(problems) - _MOST_SHOWN
        rest = [f"... and {unshown:,} more errors"] if unshown > 0 else []
        return cls(HTTPStatus.UNPROCESSABLE_ENTITY, *problems[:_MOST_SHOWN], *rest)

    def failure(self) -> Failure:
        lines = (str(Fault(p.message, p.file, p.line)) for p in self.problems)
        return Failure("\n".join(lines), self.problems)
