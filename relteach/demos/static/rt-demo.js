// Demos on the static site. Python drew every frame; this looks one up and shows it.
(() => {
  function position(input) {
    if (input.type === "checkbox") return Number(input.checked);
    return input.type === "range" ? input.valueAsNumber : input.selectedIndex;
  }

  function start(demo) {
    const { texts, fragments, frames } = JSON.parse(demo.querySelector("script").textContent);
    const inputs = demo.querySelectorAll("input, select");
    const slots = demo.querySelectorAll("[data-slot]");
    const shown = [];

    function paint() {
      let frame = 0;
      inputs.forEach((input, i) => {
        frame = frame * texts[i].length + position(input);
        if (input.type !== "range") return;
        input.setAttribute("aria-valuetext", texts[i][position(input)]);
        input.nextElementSibling.textContent = texts[i][position(input)];
      });
      frames[frame].forEach((parts, i) => {
        const markup = parts.map((part) => fragments[part]).join("");
        if (markup !== shown[i]) slots[i].innerHTML = shown[i] = markup;
      });
    }

    demo.addEventListener("input", paint);
    // Going back to a page restores its inputs without an input event.
    window.addEventListener("pageshow", paint);
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".rt-demo").forEach(start);
  });
})();
