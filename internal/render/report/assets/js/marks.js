// The small pieces that several views show. Their looks are in marks.css.

function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "use")).setAttribute("href", "#icon-" + name);
  return svg;
}

function statusMark(kind) {
  return element("span", { class: `status is-${kind.id}`, title: kind.meaning }, icon(kind.id), kind.label);
}

function attentionMark(words = "Needs attention") {
  return element("span", { class: "status is-attention" }, icon("alert"), words);
}

function tag(text) {
  return element("span", { class: "tag" }, text);
}

function registryName(registry) {
  return [isolated(registry.name), registry.rehearsal && [" ", tag(registry.rehearsal)]];
}

function swatch(look) {
  return element("span", { class: `swatch fill is-${look}` });
}

function lookOf(credit) {
  return credit.writer ? "writer" : "publisher";
}

// Each segment has a share, a look, and perhaps a title and a label. What the
// segments leave of the right is drawn as an outline.
function bar(segments, attributes) {
  const rest = whole - segments.reduce((sum, segment) => sum + segment.share, 0);
  // Thirds that were rounded leave a sliver, which is nobody's share.
  const all = rest > whole / 1000 ? [...segments, { share: rest, look: "rest" }] : segments;
  return element("div", attributes, all.filter((segment) => segment.share > 0).map((segment) => {
    const node = element("span", { class: `fill is-${segment.look}`, title: segment.title }, segment.label);
    node.style.flexGrow = segment.share;
    return node;
  }));
}

function factList(facts) {
  return element("dl", { class: "facts" }, facts.map((fact) =>
    element("div", {}, element("dt", {}, fact.name), element("dd", {}, separated(fact.values.map(isolated), ", ")))));
}
