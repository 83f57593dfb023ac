"""The book's two pages on formats, and the functions that their Python defines."""

import re
from pathlib import Path

BOOK = Path(__file__).parents[1] / "book"
PAGE = "".join((BOOK / name).read_text("utf-8") for name in ("formats.md", "specification.md"))
SPECIFIED = {}
for block in re.findall(r"```python\n(.*?)```", PAGE, re.S):
    exec(block, SPECIFIED)
