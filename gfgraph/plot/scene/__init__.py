"""The parts of a figure: shapes, text, markers and frames, placed in points."""
