// Each heading of a sortable table becomes a button. Cells with no value go last either way.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const each of headings) each.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = (first, second) => {
        const [a, b] = [first.cells[column], second.cells[column]];
        if (!heading.classList.contains("n")) return sign * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
        const lacking = ("order" in b.dataset) - ("order" in a.dataset);
        return lacking || sign * (a.dataset.order - b.dataset.order) || 0;
      };
      table.tBodies[0].append(...[...table.tBodies[0].rows].sort(compare));
    });
  });
}
