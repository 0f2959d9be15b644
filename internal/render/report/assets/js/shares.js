// Who owns a work, and who collects for it.

function sharesSections(work) {
  if (work.credits.length === 0) {
    return [];
  }
  if (work.sharesUnknown) {
    return [
      element("h2", {}, "Who owns it"),
      element("p", { class: "notice" }, icon("alert"), element("span", {},
        element("strong", {}, "The shares are not known. "), "These people are credited, but the catalogue does not yet say who owns how much.")),
      element("div", { class: "card flush" }, table("shares", creditColumns(() => null), work.credits)),
    ];
  }
  // Two credits that are alike are one object, so each row gets its own, with its number.
  const owners = work.credits.filter((credit) => !credit.agent).map((credit, i) => ({ ...credit, number: i + 1 }));
  return [
    element("h2", {}, "Who owns it"),
    element("div", { class: "card flush", id: "owners" }, ownershipBars(owners), ownersTable(owners)),
    element("h2", {}, "Who collects"),
    collectors(work),
  ];
}

function ownershipBars(owners) {
  return element("dl", { class: "rights" }, rights.map((right, i) => {
    const segments = owners.filter((owner) => owner.owns[i] > 0).map((owner) => ({
      share: owner.owns[i],
      look: lookOf(owner),
      title: `${owner.party.name} ${percent(owner.owns[i])}`,
      label: element("span", { class: "label" },
        element("b", {}, letter(owner.number)), isolated(owner.party.name), element("span", {}, percent(owner.owns[i]))),
    }));
    const description = segments.map(({ title }) => title).join(", ");
    return [
      element("dt", {}, right.name, element("small", {}, right.meaning)),
      element("dd", {}, segments.length > 0
        ? bar(segments, { class: "bar", role: "img", "aria-label": description })
        : element("span", { class: "quiet" }, "No shares of this right are claimed.")),
    ];
  }));
}

// A letter cannot be mistaken for a part of the percentage beside it.
function letter(n) {
  return n === 0 ? "" : letter(Math.floor((n - 1) / 26)) + String.fromCharCode(65 + ((n - 1) % 26));
}

function creditColumns(key) {
  return [
    { name: () => "Party", class: "party", cell: (credit) => [key(credit), " ", partyLink(credit.party)] },
    { name: () => "Role", cell: (credit) => [credit.role, element("small", {}, credit.represented ? "Represented here" : "Not represented here")] },
    { name: () => "Society", cell: (credit) => credit.party.society ?? "None given" },
  ];
}

// Returns a column for each right of which some row has a share.
function rightColumns(rows, sharesOf, cell) {
  return rights.flatMap((right, i) => (rows.some((row) => sharesOf(row)[i] > 0)
    ? [{ name: () => right.name, class: "figure", cell: (row) => cell(sharesOf(row)[i], row) }]
    : []));
}

function ownersTable(owners) {
  const key = (owner) => element("span", { class: "key" }, swatch(lookOf(owner)), letter(owner.number));
  return table("shares", [...creditColumns(key), ...rightColumns(owners, (owner) => owner.owns, percent)], owners);
}

function collectors(work) {
  const idle = work.credits.filter((credit) => credit.agent && !work.collections.some(({ party }) => party === credit.party));
  const rows = [...work.collections, ...idle.map(({ party, role }) => ({ party, role, territory: "Nowhere", shares: [0, 0, 0] }))];
  if (rows.length === 0) {
    return element("p", { class: "card quiet" }, "The catalogue claims no collection for this work.");
  }
  const isWriter = ({ party, role }) => work.credits.some((credit) => credit.writer && credit.party === party && credit.role === role);
  const shareCell = (share, row) =>
    [percent(share), bar([{ share, look: isWriter(row) ? "writer" : "publisher" }], { class: "bar slim", "aria-hidden": "true" })];
  const columns = [
    { name: () => "Party", class: "party", cell: (row) => [partyLink(row.party), element("small", {}, row.role)] },
    { name: () => "Where", cell: (row) => row.territory },
    ...rightColumns(rows, (row) => row.shares, shareCell),
  ];
  return [
    element("p", { class: "lead" }, "Each figure is a part of the whole right in those countries. What others collect for themselves is not recorded here."),
    element("div", { class: "card flush", id: "collectors" }, table("shares collectors", columns, rows)),
  ];
}
