"""From the notebooks' plain Markdown to the book's markup, which needs no browser."""

from plain_markdown import convert


def test_a_quote_becomes_a_box_with_a_label():
    box = convert("> **Theorem 5.1 (our extension).** Take\n>\n> $$ x = 1. \\tag{5.2} $$")
    assert box.startswith(":::{admonition} Theorem 5.1 (our extension)\n")
    assert ":name: theorem-5-1\n" in box and "$$ (eq-5-2)" in box


def test_links_lose_their_page():
    text = (
        "[(5.1)](05-optimum.ipynb#cell-id=theorem-5-1) and [it](05-optimum.ipynb#cell-id=table-i)"
    )
    assert convert(text) == "{eq}`eq-5-1` and [it](#table-i)"


def test_a_heading_gets_the_books_name():
    assert convert("[it](related.md#Binning,-and-more)") == "[it](related.md#binning-and-more)"
