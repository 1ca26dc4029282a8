// The page's language: that in its address, or else the browser's.

export const LANGUAGES = { en: "English", tr: "Türkçe" };

const asked = new URLSearchParams(location.search).get("lang") ?? navigator.language;
export let language = asked.toLowerCase().startsWith("tr") ? "tr" : "en";

export function setLanguage(code) {
  language = code;
  history.replaceState(null, "", `?lang=${code}${location.hash}`);
}

export function say(english, turkish) {
  return language === "tr" ? turkish : english;
}

export function figure(value, digits, options = {}) {
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString(language, { ...places, ...options }).replace("-", "−");
}

// A number as it would be typed: whole, and with no mark between thousands.
export function typed(value) {
  return value == null ? "" : String(value).replace(".", say(".", ","));
}

// A typed number as the server reads it.
export function withPoint(text) {
  return language === "tr" && /^[+-]?\d+,\d+$/.test(text) ? text.replace(",", ".") : text;
}

// Either decimal mark is taken, so one that could be this language's mark of thousands is in doubt.
export function doubts(field, text) {
  const [, whole, mark, rest] = /^([+-]?[1-9]\d{0,2})([.,])(\d{3})$/.exec(text) ?? [];
  if (mark !== say(",", ".")) return [];
  const message = say(
    `${text} could mean two things; write ${whole}${rest} or ${whole}.${rest}`,
    `${text} iki anlama gelebilir; ${whole}${rest} veya ${whole},${rest} yazın`,
  );
  return [{ field, message }];
}
