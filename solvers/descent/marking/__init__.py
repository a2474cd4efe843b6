"""What counts as right in a descent: hand rounding, final answers, and the table row by row."""
