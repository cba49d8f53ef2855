// The address holds all that is needed to show a view again: #/plans/ID/map?year=2030&section=17.

export const changes = new EventTarget();

export function current() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split(/\?(.*)/s);
  return { path: path.split("/").filter(Boolean), query: Object.fromEntries(new URLSearchParams(query)) };
}

export function link(path, query = {}) {
  const given = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value != null)));
  return `#/${path}${given && `?${given}`}`;
}

export function go(path, query) {
  location.hash = link(path, query);
}

/** Show the view anew, after something that it shows has changed. */
export function refresh() {
  changes.dispatchEvent(new Event("refresh"));
}

/** Note a choice within the view, without a step in the history; null removes it. */
export function remember(choices) {
  const { path, query } = current();
  history.replaceState(null, "", link(path.join("/"), { ...query, ...choices }));
}

/** Open the details of a section or a consumer; with neither, close them. */
export function select({ section = null, consumer = null } = {}) {
  remember({ section, consumer });
  changes.dispatchEvent(new Event("select"));
}
