"""The instructor's report: one HTML file that needs no network."""

from extremum.templates.report.page import write_report

__all__ = ["write_report"]
