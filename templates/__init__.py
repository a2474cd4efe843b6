"""Wording, the document model, page templates and the writers."""
