// Small parts that several views use.

const byId = id => document.getElementById(id);
const code = text => html("span", { class: "code" }, text);
const action = (text, click) => html("button", { type: "button", click }, text);
const sentence = text => text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
const show = (element, ...children) => element.replaceChildren(...children.flat().filter(Boolean));

// MAX_ROWS is how much of a long list is drawn at a time.
const MAX_ROWS = 200;
const leftOut = (list, noun) => list.length > MAX_ROWS && note(`Only the first ${MAX_ROWS} of ${counted(list.length, noun)} are listed.`);

// debounced returns a function that calls work once it has itself not been called for a while.
function debounced(work, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/html" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
