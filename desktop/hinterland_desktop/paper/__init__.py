"""Printouts on paper: one layout and one dialog for all planners."""
