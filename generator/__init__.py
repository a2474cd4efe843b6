"""Reads banks and rosters, draws and vets variants, and stores the class."""
