"""From bytes to batches of records, in stages. What is not known to be safe is refused.

`file_types` tells raw bytes, an array and text apart. `raw` and `arrays` read the first two.
Text becomes rows of fields in `fields` or `json_rows`, as `splitting` chooses. From the first
rows, `columns` and `titles` settle a `Layout`. Then `gaps` and `tables` hold every row to it.
`notations` turns a field into a record, and `faults` shows what it found instead. `padding`
doubts numbers that do not fill their records, and `reading` runs it all.
"""

from .reading import read, read_records
from .request import FORMATS, Batch, Request, batch_size

__all__ = ["FORMATS", "Batch", "Request", "batch_size", "read", "read_records"]
