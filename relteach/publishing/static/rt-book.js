// What is too wide for the screen scrolls, so the keyboard must be able to reach it. The theme sees
// to some of this, but not to formulas, nor to anything that was folded when the page loaded.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  await document.fonts.ready;
  document
    .querySelectorAll('mjx-container[display="true"], article pre, .pst-scrollable-table-container')
    .forEach((box) => watcher.observe(box));
});
