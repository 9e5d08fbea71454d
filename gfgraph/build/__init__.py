"""This package makes networks: the built-in examples, random ones and designed ones."""
