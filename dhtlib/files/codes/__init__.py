"""From bytes to a code's matrix, and back.

`reading` tells the format, and `writing` saves a code. Text loses its `markup`, `text` says what
each line is, and `brackets` and `rows` read the entries. Each other module knows one format.
"""
