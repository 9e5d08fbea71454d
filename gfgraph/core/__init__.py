"""Fields, state spaces, result types, errors and limits, which every other package uses."""
