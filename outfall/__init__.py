"""Hydraulics, stability and dynamics of a marine outfall, after Yiğit (2010), corrected."""

from outfall.analysis import Analysis, analyse
from outfall.case import (
    Backfill,
    Ballast,
    Case,
    Coating,
    Criteria,
    Fitting,
    Flow,
    Pipe,
    Ports,
    Riser,
    Sea,
    Section,
    Shore,
    Soil,
    Span,
    Surge,
    Waves,
)
from outfall.checks import Check
from outfall.motion import Record
from outfall.proposals import with_ballast, with_new_diffuser

__all__ = [
    "Analysis",
    "Backfill",
    "Ballast",
    "Case",
    "Check",
    "Coating",
    "Criteria",
    "Fitting",
    "Flow",
    "Pipe",
    "Ports",
    "Record",
    "Riser",
    "Sea",
    "Section",
    "Shore",
    "Soil",
    "Span",
    "Surge",
    "Waves",
    "analyse",
    "with_ballast",
    "with_new_diffuser",
]
