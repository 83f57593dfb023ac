// Keeps the explorer's settings in the page's address, so that a view can be shared.
const ADDRESS = (() => {
  const panels = [];

  // Nothing is shown for a wrong setting, until the reader moves one of the panel's controls.
  function restore(panel) {
    const given = new URLSearchParams(location.search);
    panel.fault = "";
    for (const [name, setting] of Object.entries(panel.settings)) {
      const [text = setting.start, ...more] = given.getAll(name);
      if (more.length) {
        panel.fault ||= `The address gives ${name} more than once. Move a control to go on.`;
      } else if (!setting.write(text)) {
        setting.write(setting.start);
        panel.fault ||= `The address has ${name} = “${text.slice(0, 40)}”, but it must be `
          + `${setting.allowed}. Move a control to go on.`;
      }
    }
    panel.show(panel.fault);
  }

  function unknownNames() {
    const known = panels.flatMap((panel) => Object.keys(panel.settings));
    return [...new Set(new URLSearchParams(location.search).keys())].filter((name) => !known.includes(name));
  }

  function warn() {
    const quoted = unknownNames().map((name) => `“${name.slice(0, 40)}”`).join(", ");
    const known = panels.flatMap((panel) => Object.keys(panel.settings)).join(", ");
    document.getElementById("explorer-unknown").textContent = quoted
      && `The address has ${quoted}, which this page does not know, and ignores. It knows ${known}.`;
  }

  // This replaces the history's entry, and adds none.
  function record() {
    const address = new URL(location);
    for (const { settings } of panels.filter((panel) => !panel.fault)) {
      for (const [name, setting] of Object.entries(settings)) address.searchParams.set(name, setting.read());
    }
    for (const name of unknownNames()) address.searchParams.delete(name);
    history.replaceState(history.state, "", address);
    warn();
  }

  // A setting has its `start`, says what is `allowed`, and can `read` and `write` its control as text.
  function follow(controls, settings, show) {
    const panel = { settings, show };
    panels.push(panel);
    controls.addEventListener("input", () => {
      panel.fault = "";
      show("");
      record();
    });
    controls.addEventListener("submit", (event) => event.preventDefault()); // as Enter would
    addEventListener("popstate", () => restore(panel));
    restore(panel);
  }

  // By then, both panels have named their settings.
  for (const event of ["DOMContentLoaded", "popstate"]) addEventListener(event, warn);
  return { follow };
})();
