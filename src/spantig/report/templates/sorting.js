const table = document.querySelector(".overview");
const byName = new Intl.Collator("en", { numeric: true }).compare;
table.querySelectorAll("th").forEach((heading, column, headings) => {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...table.tBodies[0].rows].sort((first, second) => {
      const cells = [first.cells[column], second.cells[column]];
      const [a, b] = cells.map((cell) => cell.dataset.value);
      if (a && b) return sign * (a - b);
      // A cell with no number goes last, whichever the direction.
      if (a || b) return a ? -1 : 1;
      return sign * byName(...cells.map((cell) => cell.textContent));
    });
    table.tBodies[0].append(...rows);
  });
});
