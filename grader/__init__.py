"""Reads submissions, compares them with the stored class, and scores them."""
