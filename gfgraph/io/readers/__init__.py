"""The readers of files. `reading` is the entry point, and `formats` decides a file's format."""
