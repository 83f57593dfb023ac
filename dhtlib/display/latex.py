"""Plain text as LaTeX that needs no package."""

import re
import unicodedata

_SPECIAL = {mark: "\\" + mark for mark in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "\n": " ",
    # After the \\ that ends a row, these two would be taken for its options.
    "[": "{[}",
    "*": "{*}",
}
_MATHS = {
    **{mark: mark for mark in "<>|"},
    **{digit: f"_{at}" for at, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"^{at}" for at, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{"−": "-", "⁻": "^-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx"},
    **{"⊕": r"\oplus", "×": r"\times", "±": r"\pm", "∞": r"\infty", "→": r"\to", "√": r"\surd"},
    **{"ε": r"\varepsilon", "λ": r"\lambda", "Λ": r"\Lambda", "ℓ": r"\ell", "∑": r"\sum"},
}
_GREEK = "αβγδζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
_HYPHEN_BEFORE_HYPHEN = re.compile("-(?=-)")  # LaTeX would join the two into a dash
_NUMBER = re.compile(r"(?P<digits>-?\d+(?:\.\d+)?)(?:e(?P<power>[-+]\d+))?")
_NUMBER_IN_TEXT = re.compile(r"(?<![^\s(])(?P<digits>-?\d+(?:\.\d+)?)e(?P<power>[-+]\d+)\b")


def _character(mark: str) -> str:
    if mark in _GREEK:
        name = unicodedata.name(mark).split()[-1]
        return f"$\\{name.title() if mark.isupper() else name.lower()}$"
    return f"${_MATHS[mark]}$" if mark in _MATHS else _SPECIAL.get(mark, mark)


def _as_maths(number: re.Match[str]) -> str:
    power = rf" \times 10^{{{int(number['power'])}}}" if number["power"] else ""
    return f"${number['digits']}{power}$"


def escaped(text: str) -> str:
    r"""Write a text so that LaTeX prints it as it stands.

    A lone number is set as maths, and so is any number with a power of ten.

    >>> print(escaped("5% of β"), escaped("1.5e-05"))
    5\% of $\beta$ $1.5 \times 10^{-5}$
    """
    if number := _NUMBER.fullmatch(text):
        return _as_maths(number)
    plain = _HYPHEN_BEFORE_HYPHEN.sub("-{}", "".join(map(_character, text)))
    return _NUMBER_IN_TEXT.sub(_as_maths, plain)


def guarded(row: str) -> str:
    """Keep a row's first mark from being taken for an option of the line break before it."""
    return "{}" + row if row.lstrip().startswith(("[", "*")) else row
