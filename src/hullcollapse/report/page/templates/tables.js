// Sorting, bars and verdict colours in the tables; and opening the working for print.

const cellValue = (cell) =>
  cell.classList.contains("n") ? parseFloat(cell.textContent.replaceAll(",", "")) : cell.textContent;

function sortBy(heading) {
  const rising = heading.getAttribute("aria-sort") !== "ascending";
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const rows = [...body.rows].map((row) => [cellValue(row.cells[heading.cellIndex]), row]);
  rows.sort(([one], [other]) => {
    // Cells with no value stay last either way.
    if (Number.isNaN(one) || Number.isNaN(other)) return Number.isNaN(one) - Number.isNaN(other);
    const order = typeof one === "number" ? one - other : one.localeCompare(other, "en", { numeric: true });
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
  const most = Math.max(...cells.map(cellValue), 1);
  for (const cell of cells) cell.style.setProperty("--share", `${(55 * cellValue(cell)) / most}%`);
}

for (const cell of document.querySelectorAll(".checks td:nth-child(2)")) {
  cell.className = { passes: "pass", FAILS: "fail" }[cell.textContent] ?? "open";
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.printed")) details.open = true;
});
