"""Fields, integers and polynomials, as values and as text."""
