"""Formulas, numbers and one module per method. No files and no wording."""
