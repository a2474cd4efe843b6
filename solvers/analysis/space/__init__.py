"""Extrema of functions of several variables."""
