"""Measures the marking on simulated students. `scripts/simulate.py` is the command."""
