"""Turn what callers pass into exact, checked values."""
