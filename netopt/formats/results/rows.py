"""What a file of results says about each pipe, before it is matched to a project."""

from dataclasses import dataclass

from hydraulics.errors import Fault
from netopt.network.catalogue import size_label


@dataclass(frozen=True, kw_only=True, slots=True)
class Part:
    """A length of one size, as the file names it. Without a length it fills its pipe."""

    diameter_mm: float
    length_m: float | None = None
    material: str | None = None
    inner_mm: float | None = None
    pn_bar: float | None = None
    role: str | None = None
    cost: float | None = None

    @property
    def label(self) -> str:
        return size_label(self.material, self.diameter_mm, self.pn_bar)


@dataclass(frozen=True, kw_only=True, slots=True)
class ResultRow:
    """A pipe's parts from upstream; further rows of the same pipe add to them."""

    from_node: str
    to_node: str
    parts: tuple[Part, ...]
    file: str
    line: int | None = None
    elevation_m: float | None = None
    flow_lps: float | None = None
    pressure_m: float | None = None
    source_head_m: float | None = None

    @property
    def label(self) -> str:
        return f"{self.from_node}-{self.to_node}"

    def fault(self, message: str) -> Fault:
        return Fault(f"pipe {self.label}: {message}", self.file, self.line)
