"""The sentences, formulas and tables in which results are written as text, JSON and LaTeX.

Three kinds of string pass through this package. A *phrase* is plain text in the program's own
words. *Prose* has formulas between dollar signs (see `formulas`), and is what LaTeX and HTML are
written from. A *user's text*, such as a name, is escaped on output and never becomes prose.
"""
