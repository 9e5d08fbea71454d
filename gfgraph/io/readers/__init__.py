"""Read a system from a file, or refuse."""
