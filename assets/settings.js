// Copies the controls' values into the settings. The server checks them.
(function (srgm) {
  const same = (a, b) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
  const holds = (value, old) => same(Array.isArray(value) && Array.isArray(old) ? value.slice(0, old.length) : value, old);

  /** Set settings by name. An empty value returns a setting to its default. */
  srgm.change = function (values, options) {
    const settings = { ...srgm.state.settings, ...values };
    for (const name of Object.keys(values)) if (values[name] === null) delete settings[name];
    if (!same(settings, srgm.state.settings) || options?.redraw) srgm.update({ settings }, { ...options, edit: true });
  };

  /** Set settings other than through their controls, with a way back if the user's own values go. */
  srgm.overwrite = function (title, values) {
    const { settings, entry } = srgm.state;
    const before = Object.fromEntries(Object.keys(values).map((name) => [name, settings[name] ?? null]));
    const lost = Object.keys(values).filter((name) => before[name] !== null && !holds(values[name], before[name]));
    srgm.change(values, { redraw: true });
    if (!lost.length) return;
    const back = () => entry === srgm.state.entry && srgm.change(before, { redraw: true });
    srgm.offerUndo(title, `${lost.length} of your settings changed.`, back);
  };

  /** The rows of a list setting: the user's, or else the defaults that the page shows. */
  srgm.rows = function (name) {
    const shown = document.querySelector(`[data-rows="${name}"]`);
    const rows = srgm.state.settings[name];
    return structuredClone(Array.isArray(rows) ? rows : JSON.parse(shown.dataset.initial));
  };

  /** The setting of that name with other values for one label, or null where that leaves none. */
  srgm.parts = function (name, label, values) {
    const now = srgm.state.settings[name];
    const parts = Object.entries({ ...(typeof now === "object" && now), [label]: values }).filter(([, each]) => each?.length);
    return parts.length ? Object.fromEntries(parts) : null;
  };

  srgm.collect = function () {
    const changes = {};
    for (const { prop_id: place, value } of window.dash_clientside.callback_context.triggered) {
      const id = JSON.parse(place.slice(0, place.lastIndexOf(".")));
      if (id.role === "cell") {
        changes[id.name] ??= srgm.rows(id.name);
        changes[id.name][id.row][id.field] = converted(value, id.as);
      } else if (id.role === "part") {
        changes[id.name] = srgm.parts(id.name, id.label, value);
      } else {
        changes[id.name] = converted(value, id.as);
      }
    }
    srgm.change(Object.fromEntries(Object.entries(changes).filter(([name, value]) => !isStale(name, value))));
  };

  /** A box repeats the value that it was given after its pause for typing, which may be after an undo. */
  function isStale(name, value) {
    const shown = srgm.outdatedControls();
    return Boolean(shown?.settings) && (shown.entry !== srgm.state.entry || same(value, shown.settings[name]));
  }

  srgm.slide = function (range) {
    const total = Number(document.querySelector("[data-rows-total]")?.dataset.rowsTotal);
    if (!range || !document.activeElement?.matches("[role=slider]")) return;
    const show = (name, value) => srgm.set({ role: "value", name, as: "number" }, { value });
    show("first", range[0] === 1 ? "" : range[0]);
    show("last", range[1] === total ? "" : range[1]);
  };

  function converted(value, kind) {
    if (value === "" || value === undefined) return null;
    if (kind === "pairs") {
      const byLabel = Map.groupBy((value ?? []).map((pair) => JSON.parse(pair)), ([label]) => label);
      return byLabel.size ? Object.fromEntries([...byLabel].map(([label, pairs]) => [label, pairs.map(([, each]) => each)])) : null;
    }
    if (kind === "is" || value === null) return value;
    const text = String(value).trim().replace(kind === "percent" ? /\s*%$/ : /^$/, "");
    if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) || !Number.isFinite(Number(text))) return text || null;
    return kind === "percent" ? Number((text / 100).toPrecision(12)) : Number(text);
  }
})(window.srgm);
