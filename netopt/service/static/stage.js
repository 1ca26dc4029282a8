// The side of the page that answers: a welcome with examples, then each result.

import { button, element, fill } from "./dom.js";
import { say } from "./language.js";

export class Stage {
  #timer;

  // `on` holds what to call: example, cancel, optionsChanged and submit.
  constructor(command, changes, on) {
    Object.assign(this, { command, changes, on });
    this.bar = element("div", { class: "bar" });
    this.notice = element("p", { class: "notice" });
    this.body = element("div", { class: "body" });
    this.elapsed = element("span", { class: "elapsed" });
    this.cancel = button({ class: "small", click: on.cancel }, say("Cancel", "Vazgeç"));
    const working = [element("span", { class: "spinner" }), say("Working…", "Hesaplanıyor…")];
    this.busy = element("div", { class: "busy", hidden: true }, working, this.elapsed, this.cancel);
    this.element = element(
      "section",
      { class: "stage", tabindex: -1, "aria-label": say("Result", "Sonuç") },
      [this.bar, this.notice, this.body, this.busy],
    );
  }

  // An example would replace the user's files, so none is offered once there are some.
  welcome(hasFiles) {
    const examples = hasFiles ? [] : this.command.examples;
    this.form = this.downloads = null;
    fill(this.bar);
    const [english, turkish] = this.command.action;
    const invitation = hasFiles
      ? say(
          `Press “${english}”, and the report appears here.`,
          `“${turkish}” düğmesine basın; rapor burada görünecek.`,
        )
      : say(
          "Add your files, and the report appears here.",
          "Dosyalarınızı ekleyin; rapor burada görünecek.",
        );
    const promise = say(
      "The server keeps nothing: your files are deleted as soon as it has answered.",
      "Sunucu hiçbir şey saklamaz: dosyalarınız yanıt verilir verilmez silinir.",
    );
    const page = element(
      "div",
      { class: "welcome" },
      element("img", { src: "page/static/scheme.svg", alt: "", width: 640, height: 190 }),
      element("h2", {}, invitation),
      element("p", {}, promise),
      examples.length > 0 && element("h3", {}, say("Or try an example", "Ya da bir örnek deneyin")),
      element(
        "ul",
        { class: "examples" },
        examples.map((example) => this.#card(example)),
      ),
    );
    fill(this.body, page);
  }

  show(result) {
    // The form of changes stays put, so that whoever is typing in it keeps their place.
    if (this.changes.offered && !this.form)
      this.bar.append((this.form = this.changes.render(this.on)));
    this.downloads?.remove();
    this.bar.append((this.downloads = result.downloads()));
    fill(this.body, result.frame());
  }

  // A result that the inputs no longer match is greyed, and cannot be saved.
  mark({ notice, isStale }) {
    fill(this.notice, notice);
    this.element.classList.toggle("stale", isStale);
    if (this.downloads) this.downloads.inert = isStale;
    if (this.form) this.changes.refresh();
  }

  setBusy(isBusy) {
    clearInterval(this.#timer);
    if (document.activeElement === this.cancel) this.element.focus();
    this.busy.hidden = !isBusy;
    this.element.classList.toggle("working", isBusy);
    fill(this.elapsed);
    const start = Date.now();
    const tick = () => fill(this.elapsed, `${Math.round((Date.now() - start) / 1000)} s`);
    if (isBusy) this.#timer = setInterval(tick, 1000);
  }

  #card(example) {
    const parts = [element("strong", {}, example.name), element("span", {}, say(...example.title))];
    return element("li", {}, button({ click: () => this.on.example(example) }, parts));
  }
}
