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
