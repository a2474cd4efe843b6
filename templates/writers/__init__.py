"""From the document model to Typst, TeX and PDF."""
