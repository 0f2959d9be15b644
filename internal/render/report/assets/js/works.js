// The list of works: all of them, or one party's with its share of each.

function worksView(query) {
  const { node, draw } = workListing(catalogue.works, recipient, query);
  return { title: "Works", nodes: [heading("Works"), node], draw };
}

function workListing(works, party, query) {
  const present = new Set(catalogue.standings.map((standing) => standing.kind));
  // A menu offers what can match, and whatever a link has asked for.
  const shows = [...selections].filter(([id, { keeps }]) => id === query.get("show") || works.some(keeps));
  const statuses = [...kinds.values()].filter((kind) => kind.id === query.get("status") || present.has(kind));
  return listing({
    items: works, noun: "work", plural: "works", className: "works", hint: "Title, person, code or ISWC",
    menus: [
      { name: "show", label: "Show", options: [["", "All works"], ...shows.map(([id, { label }]) => [id, label])] },
      { name: "registry", label: "Registry", options: [["", "All registries"], ...catalogue.registries.map(({ id, name }) => [id, name])] },
      { name: "status", label: "Standing", options: [["", "Any standing"], ...statuses.map(({ id, label }) => [id, label])] },
    ],
    filter: filterWorks,
    columns: () => workColumns(party, query),
    legend: !party && element("ul", { class: "legend" },
      element("li", {}, swatch("writer"), "Writer’s share"), element("li", {}, swatch("publisher"), "Publisher’s share")),
  }, query);
}

function column(id, label, key, cell, className) {
  return { id, label, key, cell, class: className, name: () => label };
}

function workColumns(party, query) {
  // Somebody who has asked for the works in trouble wants to know why they are.
  const withReasons = query.get("show") === "attention" || query.has("status");
  const registries = shownRegistries(query);
  return [
    column("title", "Title", (work) => work.title, (work) => titleCell(work, party, withReasons ? registries : []), "title"),
    column("code", "Code and ISWC", (work) => work.code, (work) => [isolated(work.code), element("small", {}, work.iswc ?? "No ISWC")]),
    party ? partColumn(party) : column("shares", "Performing shares", null, sharesCell),
    ...registries.map(standingColumn),
  ];
}

function titleCell(work, party, explained) {
  const writers = work.credits.filter((credit) => credit.writer).map((credit) => isolated(credit.party.name));
  const reasons = explained.map((registry) => {
    const { attention, reason } = work.standings[registry.index];
    return attention && reason && element("small", { class: "why" }, isolated(registry.name), ": ", isolated(reason));
  });
  const roles = new Set(creditsOf(party, work).map((credit) => credit.role.toLowerCase()));
  return [
    workLink(work),
    element("small", {}, work.removed ? "No longer in the catalogue" : separated(writers, ", ")),
    party && element("small", { class: "role" }, "Credited as ", [...roles].join(", ")),
    reasons,
  ];
}

function sharesCell(work) {
  if (work.sharesUnknown) {
    return attentionMark("Not known");
  }
  const segments = work.credits.filter((credit) => credit.owns[0] > 0)
    .map((credit) => ({ share: credit.owns[0], look: lookOf(credit), title: `${credit.party.name} ${percent(credit.owns[0])}` }));
  return segments.length > 0 && [
    bar(segments, { class: "bar slim", role: "img", "aria-label": segments.map(({ title }) => title).join(", ") }),
    element("small", { "aria-hidden": "true" }, segments.map(({ share }) => percent(share)).join(" + ")),
  ];
}

function partColumn(party) {
  const cell = (work) => {
    const credits = creditsOf(party, work);
    if (work.sharesUnknown) {
      return attentionMark("Not known");
    }
    if (credits.every((credit) => credit.agent)) {
      return collectedBy(party, work);
    }
    return rights.map((right, i) => (i === 0 || owned(credits, i) > 0) &&
      element("div", {}, element("b", {}, percent(owned(credits, i))), " ", right.name.toLowerCase(),
        bar([{ share: owned(credits, i), look: lookOf(credits[0]) }], { class: "bar slim", "aria-hidden": "true" })));
  };
  return column("share", "Share", (work) => owned(creditsOf(party, work), 0), cell, "part");
}

function collectedBy(party, work) {
  return work.collections.filter((collection) => collection.party === party).map(({ shares, territory }) => {
    const figures = rights.map((right, i) => shares[i] > 0 && `${percent(shares[i])} ${right.name.toLowerCase()}`);
    return element("div", {}, "Collects ", separated(figures, ", "), " in ", territory);
  });
}

function standingColumn(registry) {
  const cell = (work) => {
    const { kind, attention } = work.standings[registry.index];
    return [statusMark(kind), attention && kind.routine && element("div", {}, attentionMark())];
  };
  return { ...column("at-" + registry.id, registry.name, (work) => work.standings[registry.index].kind.rank, cell), name: () => registryName(registry) };
}
