// The workflow has run the model over a grid of prevalence and net use. This only reads between its points.
(() => {
  const grid = JSON.parse(document.getElementById("what-if-grid").textContent);
  const form = document.getElementById("sliders");
  const answer = document.getElementById("change-in-cases");
  const percent = (share) => `${Math.round(100 * share)}%`;

  // The two neighbours of a value along an axis, each with its weight.
  function neighbours(axis, value) {
    const above = Math.max(axis.findIndex((point) => point >= Math.min(value, axis.at(-1))), 1);
    const share = (value - axis[above - 1]) / (axis[above] - axis[above - 1]);
    return [[above - 1, 1 - share], [above, share]];
  }

  function changeInCases(prevalence, use) {
    let logRatio = 0;
    for (const [row, rowWeight] of neighbours(grid.prevalence, prevalence)) {
      for (const [column, columnWeight] of neighbours(grid.use, use)) {
        logRatio += rowWeight * columnWeight * Math.log1p(grid.change[row * grid.use.length + column] ?? NaN);
      }
    }
    return Math.expm1(logRatio);
  }

  function show() {
    const [access, ratio, prevalence] = ["access", "ratio", "prevalence"].map((name) => {
      const slider = form.elements[name];
      document.getElementById(`shown-${name}`).textContent = percent(slider.value / 100);
      slider.setAttribute("aria-valuetext", percent(slider.value / 100));
      return slider.value / 100;
    });
    const use = Math.min(access * ratio, 1);
    const change = changeInCases(prevalence, use);
    let effect = `${percent(Math.abs(change))} ${change < 0 ? "fewer" : "more"} cases`;
    if (Math.abs(change) < 0.005) effect = "no change in cases";
    if (Number.isNaN(change)) effect = "the model has no answer";
    answer.dataset.change = change;
    answer.textContent = `At ${percent(use)} net use: ${effect}`;
  }

  for (const button of form.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      form.reset();
      form.elements.access.value = 100 * button.dataset.access;
      form.elements.ratio.value = 100 * button.dataset.ratio;
      show();
    });
  }
  form.addEventListener("input", show);
  form.hidden = false;
  show();
})();
