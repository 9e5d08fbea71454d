"""Subspaces, Krylov chains and powers, over any field."""
