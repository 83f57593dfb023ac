// Marks the words that a search result carries in its address, and scrolls to them.
addEventListener("load", async () => {
  const words = new URLSearchParams(location.search).get("mark")?.match(/[\p{L}\p{N}]+/gu);
  if (!words) return;
  await window.MathJax?.startup?.promise; // typesetting moves the text
  await document.fonts.ready;

  // Without accents and in lower case, with each letter still in its place.
  const plain = (text) => text.replace(/\p{L}/gu, (letter) =>
    letter.length > 1 ? letter : letter.normalize("NFD")[0].toLowerCase());
  const atWordStart = new RegExp(`(^|[^\\p{L}\\p{N}])(${words.map(plain).join("|")})`, "gu");
  const walker = document.createTreeWalker(document.querySelector("article"), NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((each) => !each.parentElement.closest(".math, script, style, svg, option"))) {
    for (const found of [...plain(text.data).matchAll(atWordStart)].reverse()) {
      const range = new Range(), mark = document.createElement("span");
      range.setStart(text, found.index + found[1].length);
      range.setEnd(text, found.index + found[0].length);
      mark.className = "highlighted";
      range.surroundContents(mark);
    }
  }
  if (location.hash) return; // a result with a place of its own is there already

  const hits = [...document.querySelectorAll("article span.highlighted")];
  const shown = hits.filter((hit) => hit.getClientRects().length && !hit.closest("details:not([open])"));
  const hasAllWords = (hit) => words.every((word) => plain(hit.parentElement.textContent).includes(plain(word)));
  const first = shown.find(hasAllWords) ?? hits.find(hasAllWords) ?? shown[0] ?? hits[0];
  first?.closest("details")?.setAttribute("open", "");
  first?.scrollIntoView({ block: "center", behavior: "instant" });
});
