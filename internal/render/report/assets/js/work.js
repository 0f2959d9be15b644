// The view of one work.

function workView(work) {
  const codes = [{ name: "Work code", values: [work.code] }, { name: "ISWC", values: [work.iswc ?? "None yet"] }];
  return {
    title: work.title,
    nodes: [
      element("p", { class: "eyebrow" }, element("a", { href: "#/works" }, "All works")),
      heading(isolated(work.title), work.removed && [" ", tag("no longer in the catalogue")]),
      factList([...codes, ...(work.facts ?? [])]),
      work.standings.length > 0 && [
        element("h2", {}, "Registrations"),
        element("ul", { class: "registrations" }, work.standings.map((standing, i) => registration(catalogue.registries[i], standing))),
      ],
      sharesSections(work),
      element("h2", {}, "History"),
      timeline(work),
    ],
  };
}

function registration(registry, { kind, reason, attention }) {
  return element("li", { class: "card" },
    element("h3", {}, registryName(registry)),
    element("p", { class: "verdict" }, statusMark(kind), attention && kind.routine && attentionMark()),
    element("p", { class: "quiet small" }, kind.meaning),
    reason && element("p", { class: "reason small", dir: "auto" }, reason));
}

function timeline(work) {
  const events = (work.history ?? []).map((index) => catalogue.events[index])
    .map((event) => ({ ...catalogue.occasions[event.occasion], ...event }));
  if (events.length === 0) {
    return element("p", { class: "card quiet" }, "Nothing is recorded for this work.");
  }
  return element("ol", { class: "card timeline" }, events.map(timelineItem),
    work.earlier && element("li", { class: "quiet" }, `And ${count(work.earlier, "earlier entry", "earlier entries")}, which the administrator can look up.`));
}

function timelineItem(event) {
  const source = [event.subject && ["“", isolated(event.subject), "”"], event.author && isolated(event.author), event.commit && `version ${event.commit}`];
  return element("li", { class: event.failed ? "failed" : !event.registry && "change" },
    element("p", { class: "headline" },
      element("span", {}, element("b", {}, event.headline), event.registry && [" · ", registryName(event.registry)]),
      element("span", { class: "quiet small" }, event.when)),
    event.commit && element("p", { class: "quiet small" }, separated(source, " · ")),
    event.text && element("p", { class: "quiet small" }, isolated(event.text)),
    event.differences && element("div", { class: "differences" }, event.differences.map(differenceLine)));
}

function differenceLine({ what, before, after }) {
  const value = (text) => element("b", {}, isolated(text));
  let change = ["from ", isolated(before), " to ", value(after)];
  if (!before) {
    change = [value(after), " added"];
  } else if (!after) {
    change = [value(before), " removed"];
  }
  return element("p", {}, what, ": ", change);
}
