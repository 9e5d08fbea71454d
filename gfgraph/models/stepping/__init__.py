"""The arithmetic that computes successors for enumeration. The algebra route may not use it."""
