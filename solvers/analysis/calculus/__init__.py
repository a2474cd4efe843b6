"""Domains, level curves and derivatives of functions of several variables."""
