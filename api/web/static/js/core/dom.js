// Elements are built here and nowhere from markup, so a user's text can only ever be text.

/** `element("a.button", {href, onclick}, "text", node, [more])`; null and false are left out. */
export function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) set(node, name, value);
  }
  return fill(node, children);
}

/** Replace the children of a node. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return node;
}

function set(node, name, value) {
  if (value == null) return;
  if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
  else if (name === "style") Object.assign(node.style, value);
  else if (name.startsWith("aria-")) node.setAttribute(name, value);
  else if (value !== false) node.setAttribute(name, value === true ? "" : value);
}

let lastId = 0;

export function uniqueId() {
  return `element-${++lastId}`;
}

/** Call `resized` whenever the node has a new size, and `removed` once it has left the page. */
export function watchSize(node, resized, removed) {
  // A view may still be waiting for its other parts, with the node not yet in the page.
  let hasEntered = false;
  const observer = new ResizeObserver(() => {
    hasEntered ||= node.isConnected;
    if (hasEntered && !node.isConnected) {
      observer.disconnect();
      removed();
    } else if (node.clientWidth && node.clientHeight) resized();
  });
  observer.observe(node);
}
