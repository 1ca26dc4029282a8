// Which field a dropped file belongs in, and what a file says on a given line.

const COMPANIONS = "files";
const SIDECAR = /\.(shx|dbf|prj|cpg|qmd|qix|sbn|sbx|tfw|xml|xsd|gfs|gpkg-wal)$/i;
const BY_EXTENSION = { gen: /\.gen$/i, dem: /\.(tiff?|asc)$/i, record: /\.(at2|asc)$/i };
const BY_NAME = { points: /hydrant|hidrant|point|nokta|_nodes/i, crops: /crop|bitki/i };
const SURELY_THE_INPUT = /\.(data|inp|las|toml)$/i;
const LARGEST_QUOTED_BYTES = 20e6;

const stem = (file) => file.name.replace(/\.[^.]*$/, "").toLowerCase();

// Pairs of field and file. `held` gives the files that a field has already.
export async function sortFiles(dropped, fields, held) {
  const slots = fields.filter((field) => field.kind === "file");
  const [main] = slots;
  const named = (name) => slots.find((field) => field.name === name);
  if (main.folder) return sortBatch(dropped, main, named("gen"), held(main));

  const gens = dropped.filter((file) => BY_EXTENSION.gen.test(file.name));
  const gen = gens[0] ?? (named("gen") && held(named("gen"))[0]);
  const criteria = ((gen && (await textOf(gen))) ?? "").replace(/#.*/g, "").toLowerCase();
  const isCompanion = (file) =>
    SIDECAR.test(file.name) || criteria.includes(file.name.toLowerCase());
  const fitting = (patterns, file) => slots.find((field) => patterns[field.name]?.test(file.name));

  const placed = new Map();
  const place = (field, file) =>
    placed.set(file, [...placed.values()].includes(field) ? named(COMPANIONS) : field);
  for (const file of dropped) {
    const field = isCompanion(file) ? named(COMPANIONS) : fitting(BY_EXTENSION, file);
    if (field) place(field, file);
  }
  const rank = (file) => (SURELY_THE_INPUT.test(file.name) ? 0 : fitting(BY_NAME, file) ? 2 : 1);
  for (const file of dropped.filter((f) => !placed.has(f)).sort((a, b) => rank(a) - rank(b))) {
    const hasMain = held(main).length > 0 || [...placed.values()].includes(main);
    place((hasMain && rank(file) === 2 && fitting(BY_NAME, file)) || main, file);
  }
  return [...placed].map(([file, field]) => [field, file]);
}

// One .gen that is no project's own holds the criteria of routes.
function sortBatch(dropped, batch, criteria, earlier) {
  const all = [...earlier, ...dropped];
  const gens = all.filter((file) => BY_EXTENSION.gen.test(file.name));
  const networks = all.filter((file) => SURELY_THE_INPUT.test(file.name));
  const shared = gens.length === 1 && networks.some((file) => stem(file) !== stem(gens[0]));
  return dropped.map((file) => [shared && file === gens[0] ? criteria : batch, file]);
}

// A browser will not send a file that was saved again after it was chosen.
export async function isReadable(file) {
  return file
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => true,
      () => false,
    );
}

// Null for a workbook, a map, or text in an encoding that only the server can tell.
export async function textOf(file) {
  if (file.size > LARGEST_QUOTED_BYTES || !(await isReadable(file))) return null;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes.includes(0)) return null;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1254").decode(bytes);
  }
}

// The problems, each with the line that it names as its `quote`.
export async function withQuotes(problems, files) {
  const lines = new Map();
  for (const file of files.filter((f) => problems.some((p) => p.line && p.file === f.name))) {
    lines.set(file.name, (await textOf(file))?.split(/\r\n|\r|\n/));
  }
  return problems.map((p) => ({ ...p, quote: lines.get(p.file)?.[p.line - 1]?.slice(0, 300) }));
}
