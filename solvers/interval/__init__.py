"""Searches on an interval."""
