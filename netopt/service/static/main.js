// The masthead, and which command is in view.

import { button, element, fill } from "./dom.js";
import { LANGUAGES, language, say, setLanguage } from "./language.js";
import { fetchMenu } from "./server.js";
import { Workspace } from "./workspace.js";

const menu = await fetchMenu();
const workspaces = new Map();
let current = null;

function renderMasthead() {
  document.documentElement.lang = language;
  const link = ({ name, title }) => element("a", { href: `#${name}` }, say(...title));
  const other = Object.keys(LANGUAGES).find((code) => code !== language);
  const skip = () => current.element.querySelector(".drop").focus();
  fill(
    document.getElementById("masthead"),
    button({ class: "skip", click: skip }, say("Skip to the inputs", "Girdilere geç")),
    element(
      "span",
      { class: "brand", title: `netopt ${menu.version}` },
      element("img", { src: "page/static/icon.svg", alt: "", width: 26, height: 26 }),
      "netopt",
    ),
    element("nav", { "aria-label": say("Calculations", "Hesaplar") }, menu.commands.map(link)),
    button(
      { id: "language", class: "small", lang: other, click: () => translate(other) },
      LANGUAGES[other],
    ),
  );
}

function translate(code) {
  setLanguage(code);
  renderMasthead();
  for (const workspace of workspaces.values()) workspace.render();
  showCommand();
  document.getElementById("language").focus();
}

function showCommand() {
  const command =
    menu.commands.find(({ name }) => `#${name}` === location.hash) ?? menu.commands[0];
  if (!workspaces.has(command)) {
    workspaces.set(command, new Workspace(command, menu.upload_bytes));
    document.getElementById("desk").append(workspaces.get(command).element);
  }
  const before = current;
  current = workspaces.get(command);
  for (const workspace of workspaces.values()) workspace.element.hidden = workspace !== current;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${command.name}` ? "page" : null;
    if (link.ariaCurrent)
      link.parentNode.scrollLeft = link.offsetLeft - link.parentNode.clientWidth / 3;
  }
  document.title = `${say(...command.title)} · netopt`;
  current.open(before === current ? null : before);
}

// Files may be dropped anywhere. Unhandled, a drop would replace the page with the file.
function acceptDrops() {
  let timer;
  const dragging = (isOn) => document.body.classList.toggle("dragging", isOn);
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    dragging(true);
    clearTimeout(timer);
    timer = setTimeout(() => dragging(false), 600);
  });
  document.addEventListener("drop", (event) => {
    dragging(false);
    if (event.defaultPrevented || !hasFiles(event)) return;
    event.preventDefault();
    current.drop([...event.dataTransfer.files]);
  });
}

renderMasthead();
showCommand();
acceptDrops();
window.addEventListener("hashchange", showCommand);
