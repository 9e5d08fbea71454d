"""Parsers of what people write: matrices and rules. They know nothing of files or networks."""
