// What is too wide for the screen scrolls, so the keyboard must be able to reach it. The theme sees
// to some of this, but not to formulas, nor to anything that was folded when the page loaded.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const article = document.querySelector("article");
  if (!article) return; // the search page
  const all = (selector) => [...article.querySelectorAll(selector)];
  const inline = all(':is(p, li) mjx-container:not([display="true"])').filter((box) => !box.closest("table"));
  const PUNCTUATION = 12; // px
  const boxes = all("mjx-container, .rt-unbroken, pre, .text_html, .pst-scrollable-table-container");

  new ResizeObserver(() =>
    requestAnimationFrame(() => {
      // MathJax cannot break a formula in running text, so a long one gets a line that scrolls.
      const wide = inline.map((box) => box.firstChild.offsetWidth + PUNCTUATION > box.closest("p, li").clientWidth);
      inline.forEach((box, i) => (box.closest(".rt-unbroken") ?? box).classList.toggle("rt-wide", wide[i]));
      const scrolls = boxes.map((box) => box.scrollWidth > box.clientWidth);
      boxes.forEach((box, i) => (scrolls[i] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
    }),
  ).observe(article);
});
