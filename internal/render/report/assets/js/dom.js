// Builds elements. Strings only ever become text nodes or attribute values, so
// nothing in the catalogue can become markup.

// Children may be nested in arrays. Those that are absent or false are skipped.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name, value);
    } else if (isPresent(value)) {
      node.setAttribute(name, value);
    }
  }
  return fill(node, children);
}

function fill(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity).filter(isPresent)) {
    node.append(child);
  }
  return node;
}

function isPresent(value) {
  return value !== undefined && value !== null && value !== false;
}

// Keeps right-to-left text from reordering what is around it.
function isolated(text) {
  return element("bdi", {}, text);
}

function separated(items, separator) {
  return items.filter(isPresent).map((item, i) => (i === 0 ? item : [separator, item]));
}

function heading(...children) {
  return element("h1", { tabindex: -1 }, children);
}

// A column has a name and a function that fills its cell. Each cell repeats the
// name, for when the table is stacked. The first column heads its row.
function table(className, columns, rows) {
  const head = columns.map((column) =>
    element("th", { scope: "col", class: column.class, "aria-sort": column.sorted }, column.head?.() ?? column.name()));
  const body = rows.map((row) => element("tr", {}, columns.map((column, i) => (i === 0
    ? element("th", { scope: "row" }, column.cell(row))
    : element("td", { class: column.class }, element("span", { class: "cell-name" }, column.name()), element("div", {}, column.cell(row)))))));
  const node = element("table", { class: className, "data-columns": columns.length },
    element("thead", {}, element("tr", {}, head)), element("tbody", {}, body));
  return stackIfNarrow(node);
}

// How wide a table must be depends on the number of registries, which a style sheet cannot know.
function stackIfNarrow(node) {
  const columnWidth = 115;
  const widestPage = 1140;
  const needed = (Number(node.dataset.columns) + 1.5) * columnWidth;
  node.classList.toggle("stacked", needed > Math.min(innerWidth, widestPage));
  return node;
}

addEventListener("resize", () => document.querySelectorAll("table").forEach(stackIfNarrow));

const numbers = new Intl.NumberFormat("en");

function count(n, noun, plural = noun + "s") {
  return `${numbers.format(n)} ${n === 1 ? noun : plural}`;
}
