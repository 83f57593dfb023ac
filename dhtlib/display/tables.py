"""Tables, as text in a terminal, as HTML in a notebook, and as LaTeX for a paper."""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Number

from . import latex
from .numerals import SURE_DIGITS, rounded


class Table:
    """Rows under headings.

    Args:
        headings: One for each column.
        rows: Each has one value for each heading. None leaves a cell empty.
        title: A text above the table.
        digits: How many significant digits of a float are shown, from 1 to 11.

    Attributes:
        headings: The headings as given, in a list.
        rows: The rows in a list, with their values as given, and not rounded. `report`
            gives its errors as text: their values are in the `Result`.

    >>> dht.Table(["t", "beta"], [(1, 1 / 16), (2, 29 / 128)], title="Length 7")
    Length 7
    t  beta
    1  0.0625
    2  0.226562
    """

    _is_plain = False

    def __init__(
        self,
        headings: Iterable[object],
        rows: Iterable[Sequence[object]],
        *,
        title: str = "",
        digits: int = 6,
    ) -> None:
        if digits not in range(1, SURE_DIGITS + 1):
            raise ValueError(
                f"digits must be a whole number from 1 to {SURE_DIGITS}, not {digits!r}"
            )
        self._title, self._digits = title, int(digits)
        self.headings = list(headings)
        self.rows = [list(row) if isinstance(row, list) else tuple(row) for row in rows]
        for row in self._texts():
            if len(row) != len(self.headings):
                raise ValueError(f"the row {row} needs one entry for each heading")

    def _texts(self) -> list[list[str]]:
        """Return the headings and then the rows, as they are shown."""

        def text(value: object) -> str:
            if value is None:
                return ""
            return rounded(value, self._digits) if isinstance(value, float) else str(value)

        return [list(map(text, row)) for row in (self.headings, *self.rows)]

    def __repr__(self) -> str:
        texts = self._texts()
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in texts]
        return "\n".join([self._title, *lines] if self._title else lines)

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        """Write the table for a notebook.

        :meta private:
        """

        def line(row: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(c)}</{tag}>" for c in row) + "</tr>"

        headings, *rows = self._texts()
        title = escape(self._title).replace("\n", "<br>")
        caption = f'<caption style="caption-side:top">{title}</caption>' if title else ""
        body = "\n".join(line(row, "td") for row in rows)
        head = f"{caption}<thead>{line(headings, 'th')}</thead>"
        return f'<table class="dht">{head}<tbody>\n{body}\n</tbody></table>'

    def latex(self, *, escape: bool = True) -> str:
        r"""Write the table for LaTeX, with its text escaped. It needs no package.

        Greek letters and common signs are set as maths. Other scripts stay as they are.

        Args:
            escape: False if the title, headings and cells are LaTeX already, such as ``$N^*$``.
                Numbers are still set as maths, and the words of a `report` are still escaped.

        Returns:
            A ``tabular``. If there is a title, a ``table`` around it has that as its caption.

        >>> print(dht.Table(["p₀", "β"], [(0.05, 2.5e-7)]).latex())
        \begin{tabular}{ll}
        \hline
        p$_0$ & $\beta$ \\
        \hline
        $0.05$ & $2.5 \times 10^{-7}$ \\
        \hline
        \end{tabular}
        """

        def cell(value: object, text: str) -> str:
            is_ours = self._is_plain or isinstance(value, Number)
            return latex.escaped(text) if escape or is_ours else text

        pairs = zip([self.headings, *self.rows], self._texts(), strict=True)
        headings, *rows = (" & ".join(map(cell, values, texts)) + r" \\" for values, texts in pairs)
        rows = list(map(latex.guarded, rows))
        start = rf"\begin{{tabular}}{{{'l' * len(self.headings)}}}"
        lines = [start, r"\hline", headings, r"\hline", *rows, r"\hline", r"\end{tabular}"]
        if self._title:
            caption = cell(self._title, self._title.replace("\n", "; "))
            lines = [r"\begin{table}", r"\centering", rf"\caption{{{caption}}}", *lines]
            lines.append(r"\end{table}")
        return "\n".join(lines)


class Report(Table):
    """A table in our own words, which are never LaTeX."""

    _is_plain = True
