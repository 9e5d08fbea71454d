"""Matrix and polynomial arithmetic, behind one interface for all fields."""
