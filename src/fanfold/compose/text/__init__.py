"""Plain text, set in the printer's own type."""
