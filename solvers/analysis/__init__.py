"""Exact analysis: derivatives, extrema and the shape of functions."""
