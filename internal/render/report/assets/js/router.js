// Shows the view that the address names, such as #/work/NS0001 or #/works?status=held.
// A view has a title, and either a section of the page or the nodes to draw.

const reportTitle = document.title;
const drawn = document.getElementById("view");
const overview = document.getElementById("overview");
const about = document.getElementById("/about");

const routes = new Map([
  ["", { tab: "overview", open: () => ({ section: overview }) }],
  ["about", { tab: "about", open: () => ({ title: "About", section: about }) }],
  ["works", { tab: "works", open: (_, query) => worksView(query) }],
  ["work", { tab: "works", open: (code) => worksByCode.has(code) && workView(worksByCode.get(code)) }],
  ["parties", { tab: "parties", open: (_, query) => partiesView(query) }],
  ["party", { tab: "parties", open: (id, query) => partiesByID.has(id) && partyView(partiesByID.get(id), query) }],
]);

let view;

function missingView() {
  const advice = element("p", { class: "advice" }, "The link may be from another report. ", element("a", { href: "#/works" }, "Search the works"), ".");
  return { title: "Not found", nodes: [heading("That is not in this report"), advice] };
}

function readAddress() {
  const [, name, subject, query] = location.hash.match(/^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/);
  try {
    return { route: routes.get(name), subject: decodeURIComponent(subject), query: new URLSearchParams(query) };
  } catch {
    return {}; // The address was cut short in the middle of an escape.
  }
}

// Filtering replaces the address, so that Back does not undo a search letter by letter.
function recordQuery(query) {
  const [path] = location.hash.split("?");
  const text = query.toString();
  history.replaceState(null, "", text === "" ? path : `${path}?${text}`);
}

function showView() {
  const { route, subject, query } = readAddress();
  view = route?.open(subject, query) || missingView();
  view.section ??= drawn;
  fill(drawn, view.nodes);
  for (const section of [overview, about, drawn]) {
    section.hidden = section !== view.section;
  }
  for (const tab of document.querySelectorAll("[data-section]")) {
    tab.ariaCurrent = tab.dataset.section === route?.tab ? "page" : null;
  }
  document.title = view.title ? `${view.title} · ${reportTitle}` : reportTitle;
}

function linksOfView() {
  return [...view.section.querySelectorAll("a")];
}

// A new view starts at its heading. One that is returned to resumes at the link that left it.
function placeFocus() {
  const { link, scroll } = history.state ?? {};
  const target = linksOfView()[link] ?? view.section.querySelector("h1");
  target.focus({ preventScroll: true });
  scrollTo(0, scroll ?? 0);
}

addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.matches(".skip")) {
    event.preventDefault();
    view.section.querySelector("h1").focus();
  } else if (link) {
    history.replaceState({ link: linksOfView().indexOf(link), scroll: scrollY }, "");
  }
});

addEventListener("hashchange", () => {
  showView();
  placeFocus();
});

addEventListener("beforeprint", () => view.draw?.(true));
addEventListener("afterprint", () => view.draw?.());
document.getElementById("print").addEventListener("click", () => print());

history.scrollRestoration = "manual";
document.documentElement.classList.add("scripted");
showView();
