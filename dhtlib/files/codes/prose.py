"""Telling titles and column names from a row of bits, even a damaged or labelled one."""

import re

ELLIPSIS = r"\.\.\.|\\[cvdl]?dots|[⋮⋯⋱]"

_WORD = re.compile(r'[^\s,;&"]+')
_BIT = re.compile(r"[01](\.0*)?|\.|true|false|nan?")
_DATE = r"\b\d{1,4}([-/.])\d\d?\1\d{2,4}\b"
_SIZE = r"\b[nkd] ?= ?\d+"  # as in k = 11
_OPENS_WITH_ENTRY = re.compile(
    r"""\s*+ \( [\s(]*+ [01]\b              # a row in round brackets
      | [^\[{⟦]*+ (?: ⟦ | [\[{] [\s\[{('"]*+  # or the first other brackets, and then an entry
                    (?: $ | [-\d.]++ (?!\ [a-z]{2}) | true | false ) )""",
    re.VERBOSE | re.IGNORECASE,
)
_SIZE_AND_WORD = re.compile(
    r"""\s*+ [\[(] (?: \d++ | (?:[2-9]|\d\d++) (?:,\ ?\d++){1,2} ) [\])]  # [1], or [7,4]
        \S*+ \ + [^\W\d]""",
    re.VERBOSE,
)
_LIST_OF_BITS = re.compile(r"[\[{]\s*+[01](?:[\s,]++[01]){2}|\[\s*+\[\s*+[01]\b|⟦")
_LETTER = r"[^\W\d_eE]"  # but for the e of 1e+00
_ONLY_DOTS = r"(?:\\[cvdl]?dots|[\W\d])*+"
_FEW = 3  # a row has no more kinds of word than this, and prose has no such run of bits
_BIT_STRING = "[01]{5}"  # shorter ones occur in prose, as in "length 1011"


def words_of(text: str) -> list[str]:
    """Split at every separator."""
    return _WORD.findall(text)


def _has_many_bits(words: list[str]) -> bool:
    """Tell whether bits come in a run, or are about as many as the other words."""
    bits = run = 0
    for word in words:
        if _BIT.fullmatch(word):
            bits, run = bits + 1, run + 1
        else:
            run = 0
        if run == _FEW:
            return True
    return bits > 1 and bits >= len(words) - bits


def is_prose(text: str) -> bool:
    """Tell whether a text is words, and not a row.

    >>> is_prose("Table 1: BCH(15,11)"), is_prose("row 4: 1 0 1 1"), is_prose("10O110")
    (True, False, False)
    """
    if not re.search(_LETTER, text) or re.fullmatch(_ONLY_DOTS, text):
        return False
    text = re.sub(f"{_DATE}|{_SIZE}", "text", text)
    words = words_of(re.sub(r"[][(){}']", " ", text.lower()))
    repetitive = len(set(words)) <= _FEW < len(words)
    if repetitive or _has_many_bits(words):
        return False
    if len(words) > 1 and all(word[0].isalpha() for word in words):
        return True
    symbols = re.findall(r"[^\W_]", text)
    binary_digits = symbols.count("0") + symbols.count("1")
    return 2 * binary_digits < len(symbols) and not re.search(_BIT_STRING, text)


def longest_run_of_bits(text: str) -> int:
    """Count the most bits that stand together, in one string or with separators."""
    longest = run = 0
    for word in words_of(text.lower().replace("=", " ").replace(":", " ")):
        run = run + 1 if _BIT.fullmatch(word) else 0
        is_bit_string = not word.strip("01")
        longest = max(longest, run, len(word) if is_bit_string else 0)
    return longest


def opens_with_entry(text: str) -> bool:
    """Tell whether a number follows a text's first bracket, unlike in [I | P] or [7,4] code."""
    return bool(_OPENS_WITH_ENTRY.match(text)) and not _SIZE_AND_WORD.match(text)


def holds_list_of_bits(text: str) -> bool:
    """Tell whether a text has a row or a matrix in brackets, and more than the set {0, 1}."""
    return bool(_LIST_OF_BITS.search(text))
