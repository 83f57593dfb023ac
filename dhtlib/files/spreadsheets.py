"""What a spreadsheet leaves in a cell in place of its value."""

# Such as #N/A, #VALUE! and #DIV/0!, and their like in other languages. They are no comments.
ERROR = r"\#(?:N/?[ABDV]\b|[A-Z¡¿/0]{3,}[!?])"
