// Marks the words of the last search, and scrolls to them. Sphinx does not mark them on a page
// that has its search script, and the theme puts that on every page.
addEventListener("load", async () => {
  if (document.getElementById("search-results")) return;
  const words = localStorage.getItem("sphinx_highlight_terms")?.split(" ");
  SphinxHighlight.highlightSearchWords();
  if (!words || location.hash) return; // a result with a place of its own is there already

  const MARKING = 50; // milliseconds. Sphinx marks the words after 10.
  await new Promise((resume) => setTimeout(resume, MARKING));
  await window.MathJax?.startup?.promise; // typesetting moves the text
  await document.fonts.ready;
  const hits = [...document.querySelectorAll("article span.highlighted")];
  const shown = hits.filter((hit) => hit.checkVisibility());
  const hasAllWords = (hit) => words.every((word) => hit.parentElement.textContent.toLowerCase().includes(word));
  const first = shown.find(hasAllWords) ?? hits.find(hasAllWords) ?? shown[0] ?? hits[0];
  first?.closest("details")?.setAttribute("open", "");
  first?.scrollIntoView({ block: "center", behavior: "instant" });
});
