// Numbers as the page's language writes them.

const LANGUAGE = document.documentElement.lang;
const NUMBER_FORMAT = new Intl.NumberFormat(LANGUAGE, { maximumFractionDigits: 3 });

function showNumber(value) {
  return NUMBER_FORMAT.format(value || 0);
}

function readNumber(text) {
  const [group, mark] = LANGUAGE === "tr" ? [".", ","] : [",", "."];
  return Number(text.replaceAll(group, "").replace(mark, "."));
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

// The largest of 1, 2, 5, 10, 20 ... that is no more than the value.
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}
