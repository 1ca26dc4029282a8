"""The report of a marine outfall."""

from netopt.report.outfall.summary import outfall_report

__all__ = ["outfall_report"]
