"""The arithmetic that gives successors. The algebra route may not use it."""
