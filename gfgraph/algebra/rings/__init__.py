"""Linear and affine maps on the integers mod n, where n need not be prime."""
