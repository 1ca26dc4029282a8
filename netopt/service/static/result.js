// One run's report, and the files made from it.

import { button, element, fill, save } from "./dom.js";
import { language, say } from "./language.js";

const NAMES = { ".xlsx": "Excel", ".gpkg": "GeoPackage", ".dxf": "DXF", ".inp": "EPANET" };
const nameOf = (format) =>
  NAMES[format] ?? (format === ".data" ? format : format.slice(1).toUpperCase());

export class Result {
  #files = new Map();
  #buttons = new Map();

  // `view` is the server's first message. `options` tell later whether it is still current.
  constructor(view, options, seconds) {
    Object.assign(this, { view, options, seconds, language });
    const blob = new Blob([view.html], { type: "text/html" });
    this.#files.set(".html", { name: `${view.stem}.html`, blob });
  }

  receive({ format, name, base64, error }) {
    const bytes = base64 != null && Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    this.#files.set(format, bytes ? { name, blob: new Blob([bytes]) } : { error });
    this.#mark(format);
  }

  // No more files will come.
  end(reason) {
    const missing = this.view.formats.filter((format) => !this.#files.has(format));
    for (const format of missing) this.receive({ format, error: reason });
  }

  frame() {
    // Without allow-same-origin, the report can reach neither this page nor the server.
    const title = say("Report", "Rapor");
    return element("iframe", { sandbox: "allow-scripts", title, srcdoc: this.view.html });
  }

  downloads() {
    this.reason = element("p", { class: "reason", role: "alert" });
    const buttons = [".html", ...this.view.formats].map((format) => {
      const name = format === ".html" ? say("Report", "Rapor") : nameOf(format);
      const made = button(
        { class: "small", title: this.view.stem + format, click: () => this.#save(format) },
        name,
      );
      this.#buttons.set(format, made);
      this.#mark(format);
      return made;
    });
    const label = say("Download", "İndir");
    const heading = element("span", { "aria-hidden": "true" }, label);
    return element(
      "div",
      { class: "downloads", role: "group", "aria-label": label },
      heading,
      buttons,
      this.reason,
    );
  }

  #save(format) {
    const file = this.#files.get(format);
    this.wanted = file ? null : format;
    if (file?.blob) save(file.blob, file.name);
    const waiting = say(
      "Still being written; it will be saved when it is ready.",
      "Yazılıyor; hazır olunca kaydedilecek.",
    );
    fill(this.reason, file ? file.error && `${nameOf(format)}: ${file.error}` : waiting);
  }

  #mark(format) {
    const file = this.#files.get(format);
    this.#buttons
      .get(format)
      ?.setAttribute("data-state", !file ? "coming" : file.blob ? "ready" : "failed");
    if (this.wanted === format && file) this.#save(format);
  }
}
