"use strict";
// Controls that any page can use.

const THEMES = [["system", "System"], ["light", "Light"], ["dark", "Dark"]];
const THEME_KEY = "railstitch.theme";

/** A labelled list to choose from. Its `set` takes [value, text] pairs and the value to show. */
function choice(label, onChange) {
  const select = html("select", { "aria-label": label, change: () => onChange(select.value) });
  const element = html("label", { class: "choice" }, html("span", { class: "note" }, label), select);
  element.set = (options, value) => {
    morph(select, options.map(([id, text]) => html("option", { value: id }, text)));
    select.value = value;
  };
  return element;
}

function pushButton(text, click, label = null) {
  return html("button", { type: "button", "aria-label": label, title: label, click }, text);
}

function tickBox(label, isTicked, onChange) {
  const box = html("input", { type: "checkbox", checked: isTicked, change: () => onChange(box.checked) });
  return html("label", { class: "choice" }, box, label);
}

/** A browser may refuse a page its storage. The choice then lasts until the page is closed. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

function themeSwitch() {
  const apply = (theme) => {
    document.documentElement.dataset.theme = theme;
    element.set(THEMES, theme);
  };
  const element = choice("Theme", (theme) => {
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
    apply(theme);
  });
  const kept = withStorage((storage) => storage.getItem(THEME_KEY));
  apply(THEMES.some(([theme]) => theme === kept) ? kept : "system");
  return element;
}

/** A listener that runs the action for a key, and leaves the browser's shortcuts alone. */
function keyActions(actions) {
  return (event) => {
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event);
  };
}
