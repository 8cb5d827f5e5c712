// The picture of a demo in a notebook. The kernel sends finished markup for each slot.
function render({ model, el }) {
  el.className = "rt-demo rt-live";
  el.innerHTML = model.get("html");
  const slots = el.querySelectorAll("[data-slot]");
  const paint = () => model.get("slots").forEach((markup, i) => (slots[i].innerHTML = markup));
  model.on("change:slots", paint);
  paint();
  return () => model.off("change:slots", paint);
}

export default { render };
