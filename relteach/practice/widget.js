// Follows rt-practice.js in a notebook, and keeps the kernel told of the numbers on show.
function render({ model, el }) {
  el.innerHTML = model.get("html");
  el.dataset.lmSuppressShortcuts = "true"; // JupyterLab would take Enter for its own
  window.rtPractice.start(el.querySelector(".rt-practice"), model.get("showing"), (showing) => {
    model.set("showing", showing);
    model.save_changes();
  });
}

export default { render };
