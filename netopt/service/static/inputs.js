// What the user has given one command: its files, and the text of its options.

import { isReadable } from "./files.js";
import { doubts, language, say, withPoint } from "./language.js";

// These two are asked beside the result, once the files have told their present values.
export const CHANGES = ["source_head", "hydrant_pressure"];

export class Inputs {
  #files = new Map();
  #texts = new Map();

  constructor(fields) {
    this.fields = fields;
  }

  files = (field) => this.#files.get(field.name) ?? [];
  text = (field) => this.#texts.get(field.name) ?? "";

  get allFiles() {
    return [...this.#files.values()].flat();
  }

  get isEmpty() {
    return this.allFiles.length + this.options.length === 0;
  }

  // Pairs of name and value. A repeatable option has a value on each line.
  get options() {
    return this.fields.flatMap((field) => this.#lines(field).map((line) => [field.name, line]));
  }

  setText(field, text) {
    this.#texts.set(field.name, text);
  }

  add(field, file) {
    const kept = field.many ? this.files(field).filter((old) => old.name !== file.name) : [];
    this.#files.set(field.name, [...kept, file]);
  }

  remove(field, file) {
    this.#files.set(
      field.name,
      this.files(field).filter((held) => held !== file),
    );
  }

  clear() {
    this.#files.clear();
    this.#texts.clear();
  }

  // Take over another command's inputs, if they are all the files that this one needs.
  inherit(other) {
    const needed = this.fields.filter((field) => field.required);
    const isBatch = [this, other].some(({ fields }) => fields[0].folder);
    if (!this.isEmpty || isBatch || !needed.length) return false;
    if (!needed.every((field) => other.files(field).length)) return false;
    for (const field of this.fields) {
      this.#files.set(field.name, other.files(field));
      this.setText(field, other.text(field));
    }
    return true;
  }

  // What would keep the request from being sent.
  async problems() {
    const found = [];
    for (const field of this.fields) {
      if (field.kind === "number") found.push(...doubts(field.name, this.text(field).trim()));
      if (field.required && !this.files(field).length) {
        found.push({ field: field.name, message: say("Choose a file.", "Bir dosya seçin.") });
      }
      for (const file of this.files(field)) {
        if (await isReadable(file)) continue;
        const message = say(
          "This has changed since you chose it, or is a folder. Choose the file again.",
          "Seçildikten sonra değişmiş ya da bir klasör. Dosyayı yeniden seçin.",
        );
        found.push({ field: field.name, file: file.name, message });
      }
    }
    return found;
  }

  formData(changes) {
    const body = new FormData();
    for (const field of this.fields) {
      const texts = this.#lines(field).map((line) =>
        field.kind === "number" ? withPoint(line) : line,
      );
      for (const value of [...this.files(field), ...texts]) body.append(field.name, value);
    }
    for (const pair of [...changes, ["lang", language]]) body.append(...pair);
    return body;
  }

  #lines(field) {
    return this.text(field)
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  }
}
