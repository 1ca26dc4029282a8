// Trying another source head or hydrant pressure, and what that does to the cost.

import { button, element, fill } from "./dom.js";
import { CHANGES } from "./inputs.js";
import { doubts, figure, say, typed } from "./language.js";
import { problemList, showProblems } from "./problems.js";

const [HEAD, PRESSURE] = CHANGES;
const UNKNOWN = { sources: [{ node: "", head_m: null }], hydrant_pressure_m: null };

export class Changes {
  // Each is a value of the files (`own`), and what was typed over it, if anything.
  #values = [];
  #costs = [];

  constructor(command) {
    this.command = command;
    this.offered = command.fields.some((field) => field.name === HEAD);
  }

  forget() {
    this.#values = [];
    this.#costs = [];
  }

  // Take note of a result. The first tells the values in the files.
  record(network, isNewCase) {
    if (!this.#values.length) {
      const { sources, hydrant_pressure_m } = network ?? UNKNOWN;
      this.#values = sources.map(({ node, head_m }) => ({ name: HEAD, node, own: head_m }));
      this.#values.push({ name: PRESSURE, own: hydrant_pressure_m });
    }
    if (isNewCase || !this.#costs.length) this.#costs.push(network?.cost ?? null);
  }

  // Pairs of name and value, for those that differ from the files'.
  get pairs() {
    return this.#changed.map(({ name, node, text }) => [
      name,
      (node ? `${node}=` : "") + text.replace(",", "."),
    ]);
  }

  get #changed() {
    return this.#values.filter(({ text, own }) => text && Number(text.replace(",", ".")) !== own);
  }

  doubts() {
    return this.#changed.flatMap(({ name, text }) => doubts(name, text));
  }

  render({ optionsChanged, submit }) {
    const id = `${this.command.name}-changes`;
    this.problems = problemList(`${id}-problems`);
    const restore = () => {
      for (const value of this.#values) value.text = value.input.value = typed(value.own);
      submit();
    };
    this.restore = button(
      { class: "plain", click: restore },
      say("As in the files", "Dosyadaki gibi"),
    );
    this.cost = element("div", { class: "cost-change" });
    const again = (event) => {
      event.preventDefault();
      submit();
    };
    return element(
      "form",
      {
        class: "changes",
        "aria-label": say("Change and solve again", "Değiştirip yeniden çöz"),
        submit: again,
      },
      this.#values.map((value, index) => this.#field(value, `${id}-${index}`, optionsChanged)),
      element("button", {}, say("Solve again", "Yeniden çöz")),
      [this.restore, this.cost, this.problems],
    );
  }

  refresh() {
    this.restore.hidden = this.pairs.length === 0;
    const [now, ...earlier] = [...this.#costs].reverse();
    const known = earlier.filter((cost) => cost != null);
    const first =
      known.length > 1 &&
      difference(now, known.at(-1), say("from the first design", "ilk tasarıma göre"));
    const last =
      known.length > 0 &&
      difference(now, known[0], say("from the last design", "önceki tasarıma göre"));
    fill(this.cost, now == null ? [] : [last, first]);
  }

  // Shows the problems that are its own, and returns the others.
  show(problems) {
    if (!this.problems?.isConnected) return problems;
    const isOwn = ({ field }) => CHANGES.includes(field);
    showProblems(this.problems, problems.filter(isOwn));
    return problems.filter((problem) => !isOwn(problem));
  }

  #field(value, id, changed) {
    const label = say(...this.command.fields.find((field) => field.name === value.name).label);
    value.input = element("input", {
      id,
      type: "text",
      inputmode: "decimal",
      autocomplete: "off",
      value: value.text ?? typed(value.own),
      placeholder: typed(value.own),
      "aria-describedby": this.problems.id,
      input: () => {
        value.text = value.input.value.trim();
        changed();
      },
    });
    const which = value.node && this.#values.length > 2 ? `${value.node}: ` : "";
    return element("div", {}, element("label", { for: id }, which + label), value.input);
  }
}

function difference(now, before, since) {
  const signed = { signDisplay: "exceptZero" };
  const change = Math.round((now - before) * 100) / 100;
  const share = before > 0 && figure(change / before, 1, { ...signed, style: "percent" });
  const direction = ["cheaper", "same", "dearer"][Math.sign(change) + 1];
  return element(
    "p",
    {},
    element("strong", { class: direction }, figure(change, 2, signed), share && ` (${share})`),
    ` ${since}, ${figure(before, 2)}`,
  );
}
