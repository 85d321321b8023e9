"""From text and files to rows of expression trees. Imports point down this table.

===========================  ==========================================
reader                       a whole text, in whichever notation
multiple                     texts that hold several matrices
brackets, tables             the two layouts of one matrix
grammar, numerals            one entry
rows                         the result, and the options
source, files, target_field  clean text, files, and what a field offers
===========================  ==========================================
"""
