"""From bytes to a code, a design or records, and back.

`codes` and `records` are folders, since users bring both in many forms. `designs` and
`messages` are our own formats. The other modules hold what all files share.
"""
