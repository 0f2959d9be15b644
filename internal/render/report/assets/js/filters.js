// Selects and orders works. A query is the URLSearchParams of the page's address,
// with any of q, show, registry, status and sort.

// Case, accents and punctuation do not count, as in `cantus list`.
function fold(text) {
  return text.normalize("NFD").replace(/[^\p{L}\p{Nd}]/gu, "").toUpperCase();
}

function partyText(party) {
  return (party.folded ??= fold(party.name) + " " + (party.ipi ?? ""));
}

function workTexts(work) {
  return [work.title, work.code, work.iswc ?? "", ...(work.facts ?? []).flatMap((fact) => fact.values)];
}

// Spaces keep a match from running from one field into the next.
function workText(work) {
  return (work.folded ??= [...workTexts(work).map(fold), ...work.credits.map((credit) => partyText(credit.party))].join(" "));
}

// Finds the phrase or, if no item has it, all of its words.
function search(items, text, foldedText, plainText) {
  const phrase = fold(text);
  if (phrase === "") {
    // Text that is all punctuation would otherwise be found everywhere.
    const marks = text.trim();
    return marks === "" ? items : items.filter((item) => plainText(item).includes(marks));
  }
  const found = items.filter((item) => foldedText(item).includes(phrase));
  const words = text.split(/\s+/).map(fold);
  return found.length > 0 ? found : items.filter((item) => words.every((word) => foldedText(item).includes(word)));
}

const selections = new Map([
  ["attention", { label: "Need attention", keeps: (work) => work.progress === "attention" }],
  ["unconfirmed", { label: "Not yet confirmed", keeps: (work) => work.progress === "unconfirmed" }],
  ["complete", { label: "Fully registered", keeps: (work) => work.progress === "complete" }],
  ["nowhere", { label: "Not sent anywhere", keeps: (work) => work.progress === "nowhere" }],
  ["no-iswc", { label: "Without an ISWC", keeps: (work) => !work.iswc }],
  ["no-shares", { label: "Shares not known", keeps: (work) => work.sharesUnknown }],
]);

// Returns the registries that the query shows, each with its place in a work's standings.
function shownRegistries(query) {
  const all = catalogue.registries.map((registry, index) => ({ ...registry, index }));
  const chosen = all.filter((registry) => registry.id === query.get("registry"));
  return chosen.length > 0 ? chosen : all;
}

function filterWorks(works, query) {
  const selection = selections.get(query.get("show"));
  const kind = kinds.get(query.get("status"));
  const registries = shownRegistries(query);
  // With a registry or a standing chosen, it is there that attention must be needed.
  const narrowed = kind || registries.length < catalogue.registries.length;
  const needsAttention = narrowed && query.get("show") === "attention";
  const matches = (standing) => (!kind || standing.kind === kind) && (!needsAttention || standing.attention);
  return search(works, query.get("q") ?? "", workText, (work) => workTexts(work).join("\n"))
    .filter((work) => !selection || selection.keeps(work))
    .filter((work) => !narrowed || registries.some(({ index }) => matches(work.standings[index])));
}

const collator = new Intl.Collator("en", { numeric: true });

// The key gives a string or a number. Items whose keys are equal keep their order.
function sorted(items, key, descending) {
  const sign = descending ? -1 : 1;
  return items.map((item) => ({ item, key: key(item) }))
    .sort((x, y) => sign * (typeof x.key === "string" ? collator.compare(x.key, y.key) : x.key - y.key))
    .map(({ item }) => item);
}
