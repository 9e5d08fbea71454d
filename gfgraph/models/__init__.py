"""What a system is. Only this package knows the kinds apart."""
