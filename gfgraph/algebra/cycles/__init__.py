"""Cycle lengths from polynomials, and the factoring that they need."""
