"""Every sentence, formula and table: text, JSON and LaTeX."""
