// Orders and names Sphinx's results. PLACES and NUMBERED come from book/_ext/search_places.py.
(() => {
  // Sphinx scores an exact term of the index 100, and words in any heading 15.
  const [EXACT_NUMBER, IN_PAGE_TITLE] = [200, 50];
  const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

  // Sphinx heads a place that it finds in the index with only its page's title.
  function named([page, title, anchor, ...rest]) {
    const name = PLACES[page + anchor];
    return [page, name && !title.includes(" > ") ? `${title} > ${name}` : title, anchor, ...rest];
  }

  function ranked([page, title, anchor, summary, score, file], query) {
    const isInTitle = !anchor && wordsOf(query).every((word) => wordsOf(title).includes(word));
    return [page, title, anchor, summary, isInTitle ? Math.max(score, IN_PAGE_TITLE) : score, file];
  }

  function byNumber(query) {
    const found = NUMBERED[wordsOf(query).join(" ")];
    if (!found) return [];
    const [page, anchor] = found, at = Search._index.docnames.indexOf(page);
    return [[page, Search._index.titles[at], anchor, null, EXACT_NUMBER, Search._index.filenames[at]]];
  }

  // Lets a name be found without its accents too.
  function addPlainSpellings(terms) {
    for (const [term, pages] of Object.entries(terms)) {
      const plain = term.normalize("NFD").replace(/\p{M}/gu, "");
      if (plain !== term) terms[plain] = [...new Set([terms[plain] ?? [], pages].flat())];
    }
  }

  // The words go in the address, for search-hits.js. A result with a place or a number needs none.
  function marked([page, title, anchor, summary, score, file], query) {
    const words = wordsOf(query.replace(/['’]s\b/g, "")).filter((word) => ![...stopwords].includes(word));
    const mark = anchor || score === EXACT_NUMBER || !words.length ? "" : `?${new URLSearchParams({ mark: words.join(" ") })}`;
    return [page, title, mark + anchor, summary, score, file];
  }

  // Sphinx wants the best result last. These methods are private, so pyproject.toml gives Sphinx a floor.
  const sphinxParse = Search._parseQuery;
  Search._parseQuery = (query) => {
    const [whole, words, ...rest] = sphinxParse(query);
    if (/['’]s\b/.test(query)) words.delete("s"); // the index has "Stein", and no possessive
    return [whole, words, ...rest];
  };
  const sphinxSearch = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    localStorage.removeItem("sphinx_highlight_terms"); // which would mark whichever page loads next
    [Search._index.terms, Search._index.titleterms].forEach(addPlainSpellings);
    const results = [...sphinxSearch(query, ...terms), ...byNumber(query)]
      .map((result) => named(ranked(result, query)))
      .sort(([, , , , first], [, , , , second]) => first - second);
    const links = results.map(([page, , anchor]) => page + anchor);
    return results.filter((_, at) => links.lastIndexOf(links[at]) === at).map((result) => marked(result, query));
  };
})();
