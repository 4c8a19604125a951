// The workflow has run the model over a grid of prevalence and net use. This only reads between its points.
(() => {
  const grid = JSON.parse(document.getElementById("what-if-grid").textContent);
  const percent = (share) => `${Math.round(100 * share)}%`;
  const dollars = (amount) => `$${amount < 100 ? amount.toFixed(2) : Math.round(amount).toLocaleString("en")}`;
  const points = (share) => Number((100 * share).toPrecision(2)).toLocaleString("en");
  const styles = { percent, dollars, number: (share) => Math.round(100 * share) };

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

  // Shows each slider's value beside it, and returns the values by name, as shares or dollars.
  function read(form) {
    const values = {};
    for (const slider of form.querySelectorAll("input")) {
      const unit = slider.dataset.unit;
      values[slider.name] = slider.value / (unit === "dollars" ? 1 : 100);
      const text = styles[unit](values[slider.name]);
      document.getElementById(`shown-${slider.name}`).textContent = text;
      slider.setAttribute("aria-valuetext", text);
    }
    return values;
  }

  function useAt(access, ratio, form) {
    const newAccess = Math.max(access - form.elements.access.defaultValue / 100, 0);
    return Math.min((access - newAccess) * ratio + newAccess * Math.min(ratio, 1), 1);
  }

  function showCases(form) {
    const { access, ratio, prevalence, use = useAt(access, ratio, form) } = read(form);
    const change = changeInCases(prevalence, use);
    let effect = `${percent(Math.abs(change))} ${change < 0 ? "fewer" : "more"} cases`;
    if (Math.abs(change) < 0.005) effect = "no change in cases";
    if (Number.isNaN(change)) effect = "the model has no answer";
    const answer = document.getElementById("change-in-cases");
    answer.dataset.change = change;
    answer.textContent = `At ${percent(use)} net use: ${effect}`;
  }

  function showCosts(form) {
    const { net, campaign, effect } = read(form);
    const room = Number(form.dataset.room);
    const byNets = net * form.dataset.netsPerUser;
    const added = Math.min(effect, room);
    const byCampaign = added > 0 ? ` and ${dollars(campaign / added)} by the campaign.` : ". The campaign adds none.";
    document.getElementById("cost-per-user").textContent = `Each extra user costs ${dollars(byNets)} by nets${byCampaign}`;
    document.getElementById("break-even").textContent =
      `To break even, the campaign must add ${points(campaign / byNets)} points of use. Here it can add at most ${points(room)}.`;
  }

  function start(form, show) {
    form.addEventListener("input", () => show(form));
    // The sliders return to their first values only after this event.
    form.addEventListener("reset", () => setTimeout(() => show(form)));
    form.hidden = false;
    show(form);
  }

  const cases = document.getElementById("sliders");
  const prices = document.getElementById("prices");
  for (const button of cases.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      cases.reset();
      cases.elements.access.value = 100 * button.dataset.access;
      cases.elements.ratio.value = 100 * button.dataset.ratio;
      showCases(cases);
    });
  }
  start(cases, showCases);
  if (prices) start(prices, showCosts);
})();
