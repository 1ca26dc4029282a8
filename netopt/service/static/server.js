// All talk with the server.

import { say } from "./language.js";

export const access = { token: "" };

export class Refusal extends Error {
  constructor(status, problems) {
    super(problems[0].message);
    Object.assign(this, { status, problems });
  }
}

// A file of an example.
export class Sample extends File {}

export async function fetchMenu() {
  return (await ask("page/menu")).json();
}

export async function fetchSample(example, name) {
  const response = await ask(`page/examples/${[example, name].map(encodeURIComponent).join("/")}`);
  return new Sample([await response.blob()], name);
}

// Yields the report, then each file made from it.
export async function* run(command, body, signal) {
  const headers = access.token ? { Authorization: `Bearer ${access.token}` } : {};
  const response = await ask(`page/run/${command}`, { method: "POST", body, headers, signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

export function tooLarge() {
  return say(
    "These files are larger than the server takes. Use the command line, or start the server with a larger --max-upload.",
    "Dosyalar sunucunun sınırından büyük. Komut satırını kullanın veya sunucuyu daha büyük bir --max-upload ile başlatın.",
  );
}

export function unanswered() {
  return say(
    "The server does not answer. Is netopt serve still running?",
    "Sunucu yanıt vermiyor. netopt serve hâlâ çalışıyor mu?",
  );
}

async function ask(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Refusal(0, [{ message: unanswered() }]);
  });
  if (response.ok) return response;
  const message = ownWords(response.status);
  throw new Refusal(response.status, message ? [{ message }] : (await response.json()).errors);
}

function ownWords(status) {
  return {
    401: say(
      "This server needs its token. Whoever started it can give it to you.",
      "Bu sunucu erişim anahtarı istiyor. Anahtarı, sunucuyu başlatan kişiden alabilirsiniz.",
    ),
    413: tooLarge(),
    503: say(
      "The server is busy with other work. Try again in a moment.",
      "Sunucu başka işlerle meşgul. Biraz sonra yeniden deneyin.",
    ),
    504: say(
      "The work was stopped at the server's time limit. Ask for less, or start the server with a longer --timeout.",
      "Hesap, sunucunun süre sınırında durduruldu. İşi küçültün veya sunucuyu daha uzun bir --timeout ile başlatın.",
    ),
  }[status];
}
