// Sorts and filters the tables, draws their bars, colours the verdicts, and opens folded sections.

const cellValue = (cell) =>
  cell.classList.contains("n") ? parseFloat(cell.textContent.replaceAll(",", "")) : cell.textContent;

function sortBy(heading) {
  const rising = heading.getAttribute("aria-sort") !== "ascending";
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const rows = [...body.rows].map((row) => [cellValue(row.cells[heading.cellIndex]), row]);
  rows.sort(([first], [second]) => {
    // Cells with no value stay last in both sort orders.
    if (Number.isNaN(first) || Number.isNaN(second)) return Number.isNaN(first) - Number.isNaN(second);
    const order = typeof first === "number" ? first - second : first.localeCompare(second, "en", { numeric: true });
    return rising ? order : -order;
  });
  body.append(...rows.map(([, row]) => row));
}

for (const heading of document.querySelectorAll(".sortable th")) {
  heading.tabIndex = 0;
  heading.onclick = () => sortBy(heading);
  heading.onkeydown = (event) => event.key === "Enter" && sortBy(heading);
}

for (const table of document.querySelectorAll(".bars")) {
  const cells = [...table.querySelectorAll("td:last-child")];
  const largest = Math.max(...cells.map(cellValue), 1);
  for (const cell of cells) cell.style.setProperty("--share", `${(55 * cellValue(cell)) / largest}%`);
}

for (const cell of document.querySelectorAll(".checks td:nth-child(2), #load-case-table td:last-child")) {
  cell.className = { passes: "pass", FAILS: "fail" }[cell.textContent] ?? "open";
}

document.getElementById("check-filter")?.addEventListener("input", ({ target }) => {
  const wanted = target.value.trim().toLowerCase();
  const rows = [...document.querySelectorAll("#check-table tbody tr")];
  const matches = (row) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(wanted));
  const hidden = rows.filter((row) => row.classList.toggle("filtered", !matches(row))).length;
  document.getElementById("check-count").textContent = hidden ? `The filter hides ${hidden} of ${rows.length}.` : "";
});

for (const link of document.querySelectorAll('a[href^="#calculation-"]')) {
  link.onclick = () => document.querySelector(link.hash).closest("details").setAttribute("open", "");
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.printed")) details.open = true;
});
