"""The route for one linear or affine map, and for a repeated sequence of them."""
