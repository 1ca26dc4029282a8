// Sorting, searching and paging. Every row stays in the document, so that all of them print.

const PAGE_ROWS = 20;
const MOST_ROWS_UNPAGED = 40;

class SheetTable {
  constructor(sheet) {
    this.table = sheet.querySelector("table");
    this.headings = [...this.table.tHead.rows[0].cells];
    this.original = [...this.table.tBodies];
    this.groups = this.original;
    this.pager = sheet.querySelector(".pager");
    this.search = this.pager.querySelector("input");
    this.first = 0;
    this.headings.forEach((heading, column) => {
      heading.addEventListener("click", () => this.sortBy(column));
    });
    this.search.addEventListener("input", () => this.showFrom(0));
    this.button("previous").addEventListener("click", () => this.showFrom(this.first - PAGE_ROWS));
    this.button("next").addEventListener("click", () => this.showFrom(this.first + PAGE_ROWS));
    // A total under only some of its rows would mislead.
    this.pager.hidden = this.groups.length <= MOST_ROWS_UNPAGED || Boolean(this.table.tFoot);
    this.showFrom(0);
    this.table.classList.add("ready");
  }

  button(name) {
    return this.pager.querySelector(`[name=${name}]`);
  }

  // Ascending, then descending, then the original order again.
  sortBy(column) {
    const heading = this.headings[column];
    const order = { none: "ascending", ascending: "descending" }[heading.ariaSort ?? "none"];
    for (const other of this.headings) other.removeAttribute("aria-sort");
    this.groups = this.original;
    if (order) {
      heading.setAttribute("aria-sort", order);
      const sign = order === "ascending" ? 1 : -1;
      this.groups = sortedGroups(this.original, column, heading.matches(".n"), sign);
    }
    const { tHead, tFoot } = this.table;
    this.table.replaceChildren(tHead, ...this.groups, ...(tFoot ? [tFoot] : []));
    this.showFrom(0);
  }

  showFrom(first) {
    if (this.pager.hidden) return;
    const wanted = folded(this.search.value.trim());
    const matches = wanted ? this.groups.filter((group) => mentions(group, wanted)) : this.groups;
    if (first < 0 || (first > 0 && first >= matches.length)) return;
    const page = new Set(matches.slice(first, first + PAGE_ROWS));
    for (const group of this.groups) group.classList.toggle("off", !page.has(group));
    this.first = first;
    const end = first + page.size;
    const rowsUpTo = (count) => matches.slice(0, count).reduce((sum, g) => sum + g.rows.length, 0);
    const [from, to, all] = [rowsUpTo(first) + 1, rowsUpTo(end), rowsUpTo(Infinity)].map(
      showNumber,
    );
    const status = this.pager.querySelector("output");
    status.value = page.size ? `${from}–${to} / ${all}` : status.dataset.none;
    this.button("previous").setAttribute("aria-disabled", first === 0);
    this.button("next").setAttribute("aria-disabled", end === matches.length);
  }
}

// A group of rows goes by its foremost value. Numbers come before words, and blanks last.
function sortedGroups(groups, column, numeric, sign) {
  const { compare } = new Intl.Collator(LANGUAGE, { numeric: true });
  const keyOf = (row) => {
    const text = row.cells[column].textContent;
    const number = numeric && text ? readNumber(text) : NaN;
    return { text, number, kind: Number.isNaN(number) ? (text ? 1 : 2) : 0 };
  };
  const byKey = (a, b) =>
    a.kind - b.kind || sign * (a.kind ? compare(a.text, b.text) : a.number - b.number);
  return groups
    .map((group) => ({ group, key: [...group.rows].map(keyOf).sort(byKey)[0] }))
    .sort((a, b) => byKey(a.key, b.key))
    .map(({ group }) => group);
}

function mentions(group, wanted) {
  return [...group.rows].some((row) =>
    [...row.cells].some((cell) => folded(cell.textContent).includes(wanted)),
  );
}

// Turkish has two letters i, and a search should not mind which was typed.
function folded(text) {
  return text.replace(/[İIı]/g, "i").toLowerCase();
}
