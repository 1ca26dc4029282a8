// What is wrong, shown beside the control that it concerns.

import { element, fill } from "./dom.js";
import { say } from "./language.js";

export function problemList(id) {
  return element("ul", { id, class: "problems", tabindex: -1, hidden: true });
}

export function showProblems(list, problems, controls = []) {
  fill(list, problems.map(item));
  list.hidden = problems.length === 0;
  for (const control of controls) control.setAttribute("aria-invalid", String(!list.hidden));
  if (!list.hidden) list.closest("details")?.setAttribute("open", "");
}

function item({ file, line, message, quote }) {
  const place = [file, line && say(`line ${line}`, `satır ${line}`)].filter(Boolean).join(", ");
  return element(
    "li",
    {},
    place && element("strong", {}, place),
    element("span", {}, message),
    quote?.trim() && element("code", {}, quote.trim().replace(/ {2,}/g, "  ")),
  );
}
