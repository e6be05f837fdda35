
"use strict";
(() => {
  const collator = new Intl.Collator("en", { numeric: true });

  // Numbers come before text, and blank cells stay last in either direction.
  function sortKey(cell) {
    if (cell?.dataset.value !== undefined) return { kind: 0, value: Number(cell.dataset.value) };
    const text = cell?.textContent.trim() ?? "";
    const typed = text.replace(/^[<≤>≥]\s*/, "").replace("−", "-").replace(/,(?=\d{3})/g, "");
    if (/^[-+]?\d*\.?\d+$/.test(typed)) return { kind: 0, value: Number(typed) };
    return { kind: text ? 1 : 2, value: text };
  }

  function compare(a, b, sign) {
    if (a.kind !== b.kind) return a.kind - b.kind;
    return sign * (a.kind === 0 ? (a.value > b.value) - (a.value < b.value) : collator.compare(a.value, b.value));
  }

  // A header cycles through ascending, descending and the table's own order. Rows stay within their groups.
  function makeSortable(table) {
    const headers = [...table.tHead.lastElementChild.cells];
    const groups = [...table.tBodies].map(body => ({ body, rows: [...body.querySelectorAll("tr:not(.group)")] }));
    headers.forEach((header, column) => {
      if (!header.textContent.trim()) return;
      const button = document.createElement("button");
      button.type = "button";
      button.title = "Sort by this column";
      button.append(...header.childNodes);
      header.append(button);
      button.addEventListener("click", () => {
        const order = { null: "ascending", ascending: "descending" }[header.getAttribute("aria-sort")];
        headers.forEach(other => other.removeAttribute("aria-sort"));
        if (order) header.setAttribute("aria-sort", order);
        table.classList.toggle("sorted", Boolean(order));
        for (const { body, rows } of groups) {
          const keyed = rows.map(row => ({ row, key: sortKey(row.cells[column]) }));
          if (order) keyed.sort((a, b) => compare(a.key, b.key, order === "ascending" ? 1 : -1));
          const sorted = document.createDocumentFragment();
          keyed.forEach(({ row }) => sorted.append(row));
          body.append(sorted);
        }
      });
    });
  }

  // A table that fits needs no frame of its own to scroll in.
  function markFittingTables() {
    const frames = [...document.querySelectorAll(".table .scroll")];
    const fitting = frames.map(frame => frame.firstElementChild.offsetWidth <= frame.offsetWidth);
    frames.forEach((frame, i) => {
      frame.classList.toggle("fits", fitting[i]);
      frame.tabIndex = fitting[i] ? -1 : 0;
    });
  }

  const entries = [...document.querySelectorAll('nav a[href^="#"]')]
    .map(link => ({ link, heading: document.getElementById(link.hash.slice(1)) }))
    .filter(entry => entry.heading);

  function markCurrentSection() {
    const current = entries.findLast(entry => entry.heading.getBoundingClientRect().top < innerHeight / 4);
    for (const entry of entries) entry.link.ariaCurrent = entry === current ? "location" : null;
  }

  document.querySelectorAll(".sortable table").forEach(makeSortable);
  markFittingTables();
  markCurrentSection();
  addEventListener("resize", markFittingTables);
  addEventListener("scroll", markCurrentSection, { passive: true });
})();
