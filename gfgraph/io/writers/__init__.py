"""Write system files and graphs."""
