"""The grammar of one expression, in every notation: scanners, the parser, and what names mean."""
