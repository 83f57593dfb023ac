r"""Cutting a text into statements, without what is known to be decoration.

So that line numbers survive, \r marks a line end that ends nothing, and \f the end of
a row within a line.
"""

import re
from collections.abc import Iterator

Line = tuple[int, str]

_ONE = r"(Z\(2\)(\^0)?|One\(GF\(2\)\))"
_COMMENTS = [
    r"^[ \t]*+[%#]\{[ \t]*$(?s:.*?)(^[ \t]*+[%#]\}|\Z)|/\*(?s:.*?)(\*/|\Z)",
    r"""(?<=\()(['"])[^'"\n]*+\1 ?%""",  # print('%d' % k)
    r"""((?<=[(=])|(?<=[,=] ))f?(['"])[^'"\n#%]*+[#%][^'"\n]*+\2""",  # '%d' starts no comment
    r"#(?!N/A|[A-Z/0]+[!?]).*|```.*",  # but not a spreadsheet's #REF!
    r"%(?![*>]%| ?2 ?[)@*+^=;]|(?<=[a-z)] %) \d+ ?[;+^])(?<!%[*>]%).*",  # nor an operator
    r"(?<!\}\} )//(?!(?<=\) //) 2$).*|// ?MatrixForm",
]
_DECORATION = [
    (r"^[ \t]*+Out\[\d+\]:?=?", "ans ="),
    (r"^[ \t]*+(\w*+>++|sage:|In \[\d+\]:?=?|\.{3,4}:|\.{3}(?= +[(\[]))", " "),  # prompts
    (r"(?<=[=*+]) *+\.\.\. *+\n|(?<=[\w\])]) *+\.\.\. *+\n(?= *+[=*+'])", " "),  # MATLAB
    (r"\b0\s*+\*\s*+Z\(\s*+2\s*+\)", "0"),  # GAP
    (rf"\*\s*+{_ONE}|\b{_ONE} ?\*|\bGF\(2\) ?,|(?<=GF)\(2\)(?=\()", ""),
    (r"\bZ\(\s*+2\s*+\)\s*+\^\s*+0", "1"),
    (r"\\\\\*?( ?\[[-\d.]++ ?[a-z]{2}\])?|\\cr\b", "\f"),  # LaTeX
    (r"\\begin\{(array\}\{[^{}]*|\w*matrix\*?)\}(\[[lcr]\])?", "["),
    (r"\\end\{(array|\w*matrix\*?)\}", "]"),
    (r"\\begin\{tabular\}\{[^{}]*\}|\\(begin|end)\{[\w*]+\}|\\(label|tag)\{[^{}]*\}", " "),
    (r"\\(left|right)\S|\\hline|\\[][,;]|\\q?quad|\$|&(?==)|^ *+[⎢│][ \t]*+[⎥│]", " "),
    (r"^[ \t]*+\[?[-+=_|: \t]++\]?[ \t]*+$|\|(?!=)", " "),  # rules between blocks
    (r"[⎡⎢⎣]", "["),  # sympy
    (r"[⎤⎥⎦]", "]"),
]
# It ends with its line or, if it is program text, at a semicolon or before the next label.
_STATEMENT = r"[^\n\f=(\[]*+(?:[^\n\f;,]++|,(?! *+[\w\\{}]++ *+=))*+[;,]*+[ \t]*+[\n\f]?"


def breaks(text: str) -> int:
    """Count the line ends."""
    return text.count("\n") + text.count("\r")


def _replace(pattern: str, new: str, text: str) -> str:
    return re.sub(pattern, lambda found: new + "\r" * breaks(found[0]), text, flags=re.M)


def uncommented(text: str) -> str:
    """Drop comments, and join the lines that GAP wrapped."""
    for pattern in _COMMENTS:
        text = _replace(pattern, "", text)
    wrapped = r"^(?:.*+(?<=[^\\]\\)\n)++.*"
    return re.sub(
        wrapped, lambda m: m[0].replace("\\\n", "") + "\r" * breaks(m[0]), text, flags=re.M
    )


def masked(text: str) -> str:
    """Write _ for all that lies within a closed pair of brackets."""
    opened, spans = [], list[tuple[int, int]]()
    for bracket in re.finditer(r"[][(){}]", text):
        if bracket[0] in "[({":
            opened.append(bracket.end())
        elif opened:
            start = opened.pop()
            while spans and spans[-1][0] > start:
                spans.pop()
            spans.append((start, bracket.start()))
    letters = bytearray(text.encode("ascii", "replace"))
    for start, stop in spans:
        letters[start:stop] = b"_" * (stop - start)
    return letters.decode()


def split(text: str) -> Iterator[Line]:
    """Yield each statement, row or blank line of `uncommented` text, with its line number."""
    number = 1
    for pattern, new in _DECORATION:
        text = _replace(pattern, new, text)
    shape = masked(text)  # within brackets, MATLAB's ... always continues a line
    text = re.sub(
        r"(?<=\S) *+\.\.\.(?: *+| [a-z][ \w]*+)\n",
        lambda m: " \r" if shape[m.start()] == "_" else m[0],
        text,
    )
    latex = r"\[[^][\f]*+\f[^][]*+"  # there, only a double backslash ends a row
    text = re.sub(latex, lambda found: found[0].replace("\n", "\r"), text)
    for piece in re.finditer(_STATEMENT, masked(text)):
        statement = text[piece.start() : piece.end()]
        yield number + breaks(statement[: -len(statement.lstrip()) or None]), statement
        number += breaks(statement)
