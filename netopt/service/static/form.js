// A command's form: the fields that most people need, and the rest folded away in groups.

import { FileControl, OptionControl, filePicker } from "./controls.js";
import { button, element } from "./dom.js";
import { CHANGES } from "./inputs.js";
import { say } from "./language.js";
import { problemList, showProblems } from "./problems.js";
import { access } from "./server.js";

// Most wanted first; any other group comes between these.
const FIRST_GROUPS = ["Sizing", "Further studies", "Use of the hydrants"];
const LAST_GROUPS = ["Maps", "Reading files", "Other options"];

export class Form {
  #controls;
  #groups = [];

  // `on` holds what to call: dropped, filesChanged, optionsChanged, submit and clear.
  constructor(command, inputs, on) {
    this.inputs = inputs;
    this.#controls = command.fields
      .filter((field) => !CHANGES.includes(field.name))
      .map((field) => {
        const id = `${command.name}-${field.name}`;
        return field.kind === "file"
          ? new FileControl(id, field, inputs, on.filesChanged)
          : new OptionControl(id, field, inputs, on.optionsChanged);
      });
    const leading = this.#controls.filter(({ field }) => field.leading);
    this.shown = element(
      "div",
      { class: "fields" },
      leading.map((control) => control.element),
    );
    this.problems = problemList(`${command.name}-problems`);
    this.token = tokenField(`${command.name}-token`);
    this.clear = button({ class: "plain", click: on.clear }, say("Start again", "Baştan başla"));
    this.submit = element("button", { class: "primary" }, say(...command.action));
    const submit = (event) => {
      event.preventDefault();
      on.submit();
    };
    this.element = element(
      "form",
      { class: "inputs", novalidate: true, "aria-labelledby": `${command.name}-title`, submit },
      element(
        "div",
        { class: "scroll" },
        element("h1", { id: `${command.name}-title`, tabindex: -1 }, say(...command.title)),
        element("p", { class: "summary" }, say(...command.summary)),
        dropZone(on.dropped),
        this.shown,
        this.#options(),
      ),
      element("div", { class: "actions" }, this.problems, this.token, this.submit, this.clear),
    );
    this.refresh();
  }

  refresh() {
    const isSet = ({ field }) =>
      this.inputs.files(field).length > 0 || this.inputs.text(field).trim();
    for (const control of this.#controls) {
      control.refresh?.();
      // A file is never out of sight, whichever group its field is in.
      const hasFiles = this.inputs.files(control.field).length > 0;
      if (hasFiles && control.element.parentNode !== this.shown) this.shown.append(control.element);
    }
    for (const { count, controls, box } of this.#groups) {
      const within = controls.filter((control) => box.contains(control.element));
      count.textContent = within.filter(isSet).length || "";
      box.hidden = within.length === 0;
    }
    this.clear.hidden = this.inputs.isEmpty;
  }

  show(problems) {
    const names = this.#controls.map(({ field }) => field.name);
    for (const control of this.#controls) {
      control.show(problems.filter((problem) => problem.field === control.field.name));
    }
    showProblems(
      this.problems,
      problems.filter((problem) => !names.includes(problem.field)),
    );
  }

  askForToken() {
    this.token.hidden = false;
    this.token.querySelector("input").focus();
  }

  #options() {
    const folded = this.#controls.filter(({ field }) => !field.leading);
    const place = (name) => (FIRST_GROUPS.includes(name) ? -1 : LAST_GROUPS.indexOf(name) + 1);
    const names = [...new Set(folded.map(({ field }) => field.group[0]))];
    for (const name of names.sort((a, b) => place(a) - place(b))) {
      const controls = folded.filter(({ field }) => field.group[0] === name);
      const count = element("span", { class: "count" });
      const heading = element("summary", {}, say(...controls[0].field.group), count);
      const fields = element(
        "div",
        { class: "fields" },
        controls.map((control) => control.element),
      );
      this.#groups.push({ count, controls, box: element("details", {}, heading, fields) });
    }
    const boxes = this.#groups.map(({ box }) => box);
    return element(
      "div",
      { class: "options" },
      element("h2", {}, say("Options", "Seçenekler")),
      boxes,
    );
  }
}

function dropZone(dropped) {
  const picker = filePicker({ class: "any", multiple: true }, dropped);
  const zone = button(
    { class: "drop", click: () => picker.click() },
    element("strong", {}, say("Drop your files here", "Dosyalarınızı buraya bırakın")),
    element(
      "span",
      {},
      say("or click to choose them, all at once", "veya tıklayıp hepsini birden seçin"),
    ),
  );
  return [zone, picker];
}

function tokenField(id) {
  // A header can carry nothing else, and no token holds anything else.
  const input = (event) => (access.token = event.target.value.replace(/[^!-~]/g, ""));
  return element(
    "div",
    { class: "field token", hidden: true },
    element("label", { for: id }, say("Token", "Erişim anahtarı")),
    element("input", { id, type: "password", autocomplete: "off", input }),
  );
}
