"""Users' files as people really save them, and writes that lose nothing."""
