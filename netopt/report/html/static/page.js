// Brings the page to life. It may sit in a sandboxed frame, with no storage and no parent.

for (const sheet of document.querySelectorAll(".sheet")) new SheetTable(sheet);

const networkData = document.getElementById("network");
if (networkData) new NetworkView(JSON.parse(networkData.textContent));

// In a frame filled through srcdoc, following "#tables" would load the parent's address.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const target = document.querySelector(link.getAttribute("href"));
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  });
}

const printButton = document.getElementById("print");
printButton.hidden = window.top !== window;
printButton.addEventListener("click", () => window.print());
