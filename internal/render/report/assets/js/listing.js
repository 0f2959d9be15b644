// A table that can be searched, filtered, sorted and paged. Its state is all in the
// query, so that a link or the Back button leads to the same rows.

const pageSize = 50;

// The list describes itself with:
//   items, noun and plural
//   hint       what can be searched for
//   menus      each with the name of its parameter, a label, and options as [value, label]
//   filter     returns the items that a query selects
//   columns    returns the columns of a query; one with an id and a key can be sorted by
//   className and legend
// It returns its node, and a function that draws either one page or every row.
function listing(list, query) {
  const summary = element("p", { role: "status", tabindex: -1 });
  const clear = element("button", { type: "button", click: clearFilters }, "Clear");
  const rows = element("div", { class: "card flush" });
  const pager = element("nav", { class: "pager", "aria-label": "Pages" });
  const searchBox = element("input", {
    type: "search", name: "q", value: query.get("q"), placeholder: list.hint, autocomplete: "off", dir: "auto", input: onControl,
  });
  const menus = list.menus.map((menu) => element("select", { name: menu.name, change: onControl }, options(menu.options, query.get(menu.name))));
  const orderMenu = element("select", { name: "sort", change: onControl });
  const orders = new Map();

  function options(pairs, chosen) {
    return pairs.map(([value, label]) => element("option", { value, selected: value === chosen }, label));
  }

  function labelled(text, control, className) {
    return element("label", { class: className }, element("span", {}, text), control);
  }

  function set(name, value) {
    query.delete("page");
    if (value === "") {
      query.delete(name);
    } else {
      query.set(name, value);
    }
    recordQuery(query);
    draw();
  }

  function onControl({ target }) {
    set(target.name, target.value);
  }

  function clearFilters() {
    for (const control of [searchBox, ...menus]) {
      control.value = "";
      query.delete(control.name);
    }
    set("page", "");
    searchBox.focus();
  }

  // A sort is a column's id, after a minus sign if it is descending.
  function sortOf(columns) {
    const asked = query.get("sort") ?? "";
    const column = columns.find(({ id }) => id === asked || "-" + id === asked);
    return column ? { column, name: asked, descending: asked !== column.id } : { column: columns[0], name: columns[0].id, descending: false };
  }

  // Sorting is the slow part, so it is done once for each order and not for each keystroke.
  function ordered(sort) {
    if (!orders.has(sort.name)) {
      orders.set(sort.name, sorted(list.items, sort.column.key, sort.descending));
    }
    return orders.get(sort.name);
  }

  function withSortButton(column, sort) {
    if (!column.key) {
      return column;
    }
    const current = column === sort.column;
    const click = () => {
      set("sort", current && !sort.descending ? "-" + column.id : column.id);
      rows.querySelector("[aria-sort] button").focus();
    };
    return {
      ...column,
      sorted: current && (sort.descending ? "descending" : "ascending"),
      head: () => element("button", { type: "button", click }, column.name()),
    };
  }

  function describe(selected) {
    const conditions = menus.filter((menu) => menu.value !== "").map((menu) => menu.selectedOptions[0].textContent);
    if (searchBox.value.trim() !== "") {
      conditions.unshift(["“", isolated(searchBox.value), "”"]);
    }
    const all = count(list.items.length, list.noun, list.plural);
    clear.hidden = conditions.length === 0;
    fill(summary, separated([element("b", {}, clear.hidden ? all : `${numbers.format(selected.length)} of ${all}`), ...conditions], " · "));
  }

  function drawPager(page, pages) {
    const button = (text, target) => {
      const possible = target >= 1 && target <= pages;
      const click = () => {
        set("page", String(target));
        summary.focus();
      };
      return element("button", { type: "button", disabled: !possible, click }, text);
    };
    pager.hidden = pages < 2;
    fill(pager, button("Previous", page - 1), `Page ${numbers.format(page)} of ${numbers.format(pages)}`, button("Next", page + 1));
  }

  function draw(everyRow = false) {
    const columns = list.columns(query);
    const sort = sortOf(columns);
    const selected = list.filter(ordered(sort), query);
    const pages = Math.max(1, Math.ceil(selected.length / pageSize));
    const page = Math.min(Math.max(1, parseInt(query.get("page"), 10) || 1), pages);
    const shown = everyRow ? selected : selected.slice((page - 1) * pageSize, page * pageSize);
    const sortable = columns.filter((column) => column.key);
    fill(orderMenu, options(sortable.flatMap(({ id, label }) => [[id, label + " ↑"], ["-" + id, label + " ↓"]]), sort.name));
    fill(rows, shown.length > 0
      ? table(list.className, columns.map((column) => withSortButton(column, sort)), shown)
      : element("p", { class: "empty quiet" }, list.items.length > 0 ? `No ${list.plural} match.` : `There are no ${list.plural} here.`));
    describe(selected);
    drawPager(page, pages);
  }

  draw();
  const node = element("div", { class: "listing" },
    element("div", { class: "controls", role: "search" },
      labelled("Search", searchBox, "search"), menus.map((menu, i) => labelled(list.menus[i].label, menu)), labelled("Sort by", orderMenu, "order")),
    element("div", { class: "results" }, summary, clear, list.legend),
    rows, pager);
  return { node, draw };
}
