"""The writers, each of which turns a scene into one format."""
