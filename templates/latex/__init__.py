"""LaTeX mathematics: one strict parser, and what can be made of its tree."""
