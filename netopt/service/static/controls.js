// One field of a form: its label, its control, its help and its problems.

import { button, element, fill, save } from "./dom.js";
import { figure, say, typed } from "./language.js";
import { problemList, showProblems } from "./problems.js";
import { Sample } from "./server.js";

class Control {
  constructor(id, field, inputs) {
    Object.assign(this, { id, field, inputs });
    this.help = element("p", { id: `${id}-help`, class: "help" }, say(...field.help));
    this.problems = problemList(`${id}-problems`);
    this.describedBy = `${id}-help ${id}-problems`;
  }

  show(problems) {
    showProblems(this.problems, problems, [this.control]);
  }
}

export class OptionControl extends Control {
  constructor(id, field, inputs, changed) {
    super(id, field, inputs);
    const isSwitch = field.kind === "switch";
    this.control = this.#control({ id, name: field.name, "aria-describedby": this.describedBy });
    this.control[isSwitch ? "checked" : "value"] = inputs.text(field);
    this.control.addEventListener("input", () => {
      inputs.setText(field, isSwitch ? (this.control.checked ? "true" : "") : this.control.value);
      changed();
    });
    // Messages name an option by its flag.
    const flag = element("code", { class: "flag", "aria-hidden": "true" }, field.flag);
    const label = element("label", { for: id }, say(...field.label));
    const parts = isSwitch ? [this.control, label, flag] : [label, flag, this.control];
    const kind = `field ${isSwitch ? "switch" : "option"}`;
    this.element = element("div", { class: kind }, parts, this.help, this.problems);
  }

  #control(shared) {
    const { kind, choices, many, default: usual } = this.field;
    if (kind === "switch") return element("input", { ...shared, type: "checkbox" });
    if (choices.length) {
      const others = choices.filter((choice) => choice !== usual);
      const blank = element("option", { value: "" }, usual ?? "—");
      return element(
        "select",
        shared,
        blank,
        others.map((c) => element("option", {}, c)),
      );
    }
    const text = { ...shared, autocomplete: "off", spellcheck: "false", placeholder: typed(usual) };
    return many
      ? element("textarea", { ...text, rows: 2 })
      : element("input", { ...text, type: "text" });
  }
}

export class FileControl extends Control {
  constructor(id, field, inputs, changed) {
    super(id, field, inputs);
    this.changed = changed;
    const add = (files) => {
      for (const file of field.many ? files : files.slice(0, 1)) inputs.add(field, file);
      changed();
    };
    const picker = filePicker({ id, multiple: field.many }, add);
    this.control = button({
      id: `${id}-choose`,
      class: "small",
      "aria-labelledby": `${id}-choose ${id}-label`,
      "aria-describedby": this.describedBy,
      click: () => picker.click(),
    });
    const optional = field.leading && !field.required && say("optional", "isteğe bağlı");
    this.list = element("ul", { class: "files" });
    this.element = element(
      "div",
      { class: "field file" },
      element(
        "span",
        { id: `${id}-label`, class: "label" },
        say(...field.label),
        optional && element("small", {}, ` ${optional}`),
      ),
      [this.control, picker, this.list, this.help, this.problems],
    );
    // A file dropped on its own field goes there; several are left to the page to sort.
    this.element.addEventListener("drop", (event) => {
      const files = [...event.dataTransfer.files];
      if (files.length > 1 && !field.many) return;
      event.preventDefault();
      add(files);
    });
    this.refresh();
  }

  refresh() {
    const files = this.inputs.files(this.field);
    const again = this.field.many ? say("Add", "Ekle") : say("Change", "Değiştir");
    fill(this.control, files.length ? again : say("Choose", "Seç"));
    fill(
      this.list,
      files.map((file) => this.#chip(file)),
    );
    this.help.hidden = files.length > 0;
  }

  #chip(file) {
    const remove = () => {
      this.inputs.remove(this.field, file);
      this.changed();
      this.control.focus();
    };
    const label = say(`Remove ${file.name}`, `${file.name} dosyasını çıkar`);
    return element(
      "li",
      {},
      element("span", { class: "name" }, file instanceof Sample ? copyButton(file) : file.name),
      element("span", { class: "size" }, size(file.size)),
      button({ class: "remove", "aria-label": label, click: remove }, "×"),
    );
  }
}

export function filePicker(attributes, chosen) {
  const picker = element("input", { ...attributes, type: "file", hidden: true });
  picker.addEventListener("change", () => {
    const files = [...picker.files];
    // Or choosing the same file again, once it is mended, would go unnoticed.
    picker.value = "";
    chosen(files);
  });
  return picker;
}

function copyButton(file) {
  const title = say(
    "Save a copy, as a pattern for your own",
    "Kendi dosyanıza örnek olarak kaydedin",
  );
  return button({ class: "copy", title, click: () => save(file, file.name) }, file.name);
}

function size(bytes) {
  return bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${figure(bytes / 2 ** 20, 1)} MB`;
}
