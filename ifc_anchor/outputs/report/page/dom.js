// Building the page. Text only ever enters as text nodes, so no name can become markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Text in which no line breaks inside a number such as 1 3/4. */
const unbroken = (text) =>
  text
    .split(/(\d+ \d+\/\d+)/)
    .map((piece, i) => (i % 2 ? html("span", { class: "unbroken" }, piece) : piece));

const setChildren = (node, ...children) => {
  node.replaceChildren();
  fill(node, {}, children);
};

const setOptions = (select, options) =>
  setChildren(
    select,
    options.map(([value, text]) => html("option", { value }, text)),
  );
