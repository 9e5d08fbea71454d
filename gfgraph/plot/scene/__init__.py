"""What a figure is made of: shapes, text, marks and frames, placed in points."""
