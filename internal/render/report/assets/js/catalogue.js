// Reads the page's data, which data.go describes, and turns its indexes into references.

const catalogue = JSON.parse(document.getElementById("data").textContent);
const kinds = new Map(catalogue.kinds.map((kind, rank) => [kind.id, { ...kind, rank }]));
const partiesByID = new Map(catalogue.parties.map((party) => [party.id, party]));
const worksByCode = new Map(catalogue.works.map((work) => [work.code, work]));
const recipient = partiesByID.get(catalogue.recipient);

for (const party of catalogue.parties) {
  party.works = [];
  party.roles = new Set();
}
for (const standing of catalogue.standings) {
  standing.kind = kinds.get(standing.kind);
}
for (const part of catalogue.credits.concat(catalogue.collections)) {
  part.party = catalogue.parties[part.party];
  part.party.roles.add(part.role);
}
for (const work of catalogue.works) {
  for (const list of ["standings", "credits", "collections"]) {
    work[list] = (work[list] ?? []).map((index) => catalogue[list][index]);
  }
  for (const { party } of work.credits) {
    if (party.works.at(-1) !== work) {
      party.works.push(work);
    }
  }
}

// The rights are in the order of every list of shares.
const rights = [
  { name: "Performing", meaning: "Radio, live, streaming" },
  { name: "Mechanical", meaning: "Copies and downloads" },
  { name: "Sync", meaning: "Film, TV, advertising" },
];

// Shares are whole numbers, of which this many make all of a right.
const whole = 1_000_000;

function percent(share) {
  return `${(share * 100) / whole}%`;
}

function creditsOf(party, work) {
  return work.credits.filter((credit) => credit.party === party);
}

function owned(credits, right) {
  return credits.reduce((sum, credit) => sum + credit.owns[right], 0);
}

function workLink(work) {
  return element("a", { href: "#/work/" + encodeURIComponent(work.code) }, isolated(work.title));
}

function partyAddress(party) {
  return "#/party/" + encodeURIComponent(party.id);
}

function partyLink(party) {
  return element("a", { href: partyAddress(party) }, isolated(party.name));
}
