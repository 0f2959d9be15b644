// The list of parties, and the view of one.

function needingAttention(party) {
  return (party.attention ??= party.works.filter(selections.get("attention").keeps).length);
}

function rolesOf(party) {
  return [...party.roles].join(", ");
}

function partiesView(query) {
  const attentionCell = (party) => (needingAttention(party) > 0 ? attentionMark(numbers.format(needingAttention(party))) : "0");
  const columns = [
    column("name", "Name", (party) => party.name, (party) => [partyLink(party), element("small", {}, rolesOf(party))]),
    column("society", "Society", (party) => party.society ?? "", (party) => party.society ?? "None given"),
    column("ipi", "IPI name number", (party) => party.ipi ?? "", (party) => party.ipi ?? "None given"),
    column("works", "Works", (party) => party.works.length, (party) => numbers.format(party.works.length), "figure"),
    column("attention", "Need attention", needingAttention, attentionCell, "figure"),
  ];
  const { node, draw } = listing({
    items: catalogue.parties, noun: "party", plural: "parties", className: "parties", hint: "Name or IPI name number", menus: [],
    filter: (parties) => search(parties, query.get("q") ?? "", partyText, (party) => party.name),
    columns: () => columns,
  }, query);
  return { title: "People", nodes: [heading("Writers and publishers"), node], draw };
}

function progressTiles(party) {
  const marks = {
    complete: (label) => statusMark({ id: "accepted", label }),
    unconfirmed: (label) => statusMark({ id: "sent", label }),
    attention: attentionMark,
  };
  return element("ul", { class: "tiles" }, Object.entries(marks).map(([id, mark]) => {
    const { label, keeps } = selections.get(id);
    const href = `${partyAddress(party)}?show=${id}`;
    return element("li", {}, element("a", { href }, element("b", {}, numbers.format(party.works.filter(keeps).length)), mark(label)));
  }));
}

function partyView(party, query) {
  const { node, draw } = workListing(party.works, party, query);
  const facts = [...(party.facts ?? [])];
  if (party.roles.size > 0) {
    facts.unshift({ name: "Credited as", values: [...party.roles] });
  }
  return {
    title: party.name,
    nodes: [
      element("p", { class: "eyebrow" }, element("a", { href: "#/parties" }, "All writers and publishers")),
      heading(isolated(party.name)),
      factList(facts),
      progressTiles(party),
      element("h2", {}, recipient && party !== recipient ? ["Works shared with ", isolated(recipient.name)] : "Works"),
      node,
    ],
    draw,
  };
}
