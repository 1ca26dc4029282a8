// One command at work: its inputs, its run and its result.

import { Changes } from "./changes.js";
import { announce, element, fill } from "./dom.js";
import { sortFiles, withQuotes } from "./files.js";
import { Form } from "./form.js";
import { Inputs } from "./inputs.js";
import { language, say } from "./language.js";
import { Result } from "./result.js";
import { Refusal, fetchSample, run, tooLarge, unanswered } from "./server.js";
import { Stage } from "./stage.js";

// A run this quick is repeated unasked, to have its report in another language.
const QUICK_S = 8;

export class Workspace {
  #result = null;
  #problems = [];
  #running = null;
  #isBusy = false;

  constructor(command, uploadBytes) {
    Object.assign(this, { command, uploadBytes });
    this.inputs = new Inputs(command.fields);
    this.changes = new Changes(command);
    this.element = element("div", { id: `${command.name}-workspace`, class: "workspace" });
    this.render();
  }

  render() {
    const on = {
      dropped: (files) => this.drop(files),
      filesChanged: () => this.#filesChanged(),
      optionsChanged: () => this.#refresh(),
      submit: () => this.#submit(),
      clear: () => this.#clear(),
      cancel: () => this.#cancel(),
      example: (example) => this.#try(example),
    };
    this.stage?.setBusy(false);
    this.form = new Form(this.command, this.inputs, on);
    this.stage = new Stage(this.command, this.changes, on);
    fill(this.element, this.form.element, this.stage.element);
    if (this.#result) this.stage.show(this.#result);
    else this.stage.welcome(this.inputs.allFiles.length > 0);
    this.stage.setBusy(this.#isBusy);
    this.#showProblems(this.#problems);
  }

  // Called when it comes into view, from the workspace before it if there was one.
  open(before) {
    if (before && !this.#result && this.inputs.inherit(before.inputs)) this.render();
    const result = this.#result;
    const isForeign = result && result.language !== language && result.seconds < QUICK_S;
    if (isForeign && !this.#isBusy && !this.#isStale) this.#submit({ quietly: true });
  }

  async drop(files) {
    for (const [field, file] of await sortFiles(files, this.command.fields, this.inputs.files)) {
      this.inputs.add(field, file);
    }
    this.#filesChanged();
    announce(files.map((file) => file.name).join(", "));
  }

  get #options() {
    return JSON.stringify([this.inputs.options, this.changes.pairs]);
  }

  get #isStale() {
    return this.#result !== null && this.#result.options !== this.#options;
  }

  #filesChanged() {
    this.#cancel();
    this.#result = null;
    this.changes.forget();
    this.stage.welcome(this.inputs.allFiles.length > 0);
    this.#showProblems([]);
  }

  #clear() {
    this.inputs.clear();
    this.#filesChanged();
    this.render();
    this.element.querySelector(".drop").focus();
  }

  #cancel() {
    this.#running?.abort();
    this.#setBusy(false);
  }

  async #try(example) {
    const given = this.command.fields.filter((field) => field.name in example.values);
    const samples = (field) =>
      example.values[field.name].map(async (name) => [
        field,
        await fetchSample(example.name, name),
      ]);
    let files;
    try {
      files = await Promise.all(given.filter((field) => field.kind === "file").flatMap(samples));
    } catch (error) {
      return this.#fail(error);
    }
    this.inputs.clear();
    for (const [field, file] of files) this.inputs.add(field, file);
    for (const field of given.filter(({ kind }) => kind !== "file")) {
      this.inputs.setText(field, example.values[field.name].join("\n"));
    }
    this.#filesChanged();
    this.render();
    this.stage.element.focus();
    return this.#submit();
  }

  async #submit({ quietly = false } = {}) {
    this.#cancel();
    const { signal } = (this.#running = new AbortController());
    const [options, start] = [this.#options, Date.now()];
    const body = this.inputs.formData(this.changes.pairs);
    let result = null;
    let ending = say("it was not finished; run again", "tamamlanmadı; yeniden çalıştırın");
    this.#setBusy(true);
    try {
      await this.#checkInputs();
      for await (const message of run(this.command.name, body, signal)) {
        if (signal.aborted) break;
        if (message.detail) ending = message.detail;
        else if (result) result.receive(message);
        else
          this.#show((result = new Result(message, options, (Date.now() - start) / 1000)), quietly);
      }
      if (!result) throw new Refusal(0, [{ message: unanswered() }]);
    } catch (error) {
      if (!result && !signal.aborted) await this.#fail(error);
    }
    result?.end(ending);
  }

  async #checkInputs() {
    const problems = [...(await this.inputs.problems()), ...this.changes.doubts()];
    const bytes = this.inputs.allFiles.reduce((sum, file) => sum + file.size, 0);
    if (bytes > this.uploadBytes) problems.push({ message: tooLarge() });
    if (problems.length) throw new Refusal(0, problems);
  }

  #show(result, quietly) {
    this.changes.record(result.view.network, result.options !== this.#result?.options);
    this.#result = result;
    this.#setBusy(false);
    this.form.token.hidden = true;
    this.stage.show(result);
    this.#showProblems([]);
    announce(result.view.verdict);
    if (!quietly) this.#bringIntoView();
  }

  async #fail(error) {
    const problems = error instanceof Refusal ? error.problems : [{ message: String(error) }];
    this.#setBusy(false);
    this.#showProblems(await withQuotes(problems, this.inputs.allFiles));
    announce(problems[0].message);
    if (error.status === 401) this.form.askForToken();
    else this.element.querySelector(".problems:not([hidden])").focus();
  }

  #setBusy(isBusy) {
    this.#isBusy = isBusy;
    this.stage.setBusy(isBusy);
  }

  #showProblems(problems) {
    this.#problems = problems;
    this.#refresh();
    this.form.show(this.changes.show(problems));
  }

  #refresh() {
    this.form.refresh();
    this.stage.mark({ notice: this.#notice(), isStale: this.#isStale });
  }

  #notice() {
    if (this.#problems.length) {
      return say(
        "Nothing was calculated. What is wrong is shown beside the input.",
        "Hesap yapılmadı. Sorun, ilgili girdinin yanında gösteriliyor.",
      );
    }
    if (this.#isStale) {
      return say(
        "This report is from before your change. Run again to bring it up to date.",
        "Bu rapor değişiklikten öncesine ait. Güncellemek için yeniden çalıştırın.",
      );
    }
    const unread = this.#result?.view.unread.join(", ");
    return (
      unread &&
      say(`Not read, and so not in this result: ${unread}`, `Okunmadı, sonuca katılmadı: ${unread}`)
    );
  }

  // On a narrow screen the result lies below the form.
  #bringIntoView() {
    if (this.stage.element.offsetTop > this.form.element.offsetTop)
      this.stage.element.scrollIntoView();
  }
}
