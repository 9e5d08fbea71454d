"""Matrices in text. `text` finds them, `found` chooses one, and `settling` gives it its field."""
