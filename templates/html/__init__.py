"""The document model as HTML."""

from extremum.templates.html.blocks import HtmlWriter, figure_file, inline_svg
from extremum.templates.html.mathml import mathml
from extremum.templates.html.text import escaped, tex

__all__ = ["HtmlWriter", "escaped", "figure_file", "inline_svg", "mathml", "tex"]
