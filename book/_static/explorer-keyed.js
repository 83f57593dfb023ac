// The explorer's second panel: reads its controls, and shows what keyed-law.js computes.
(() => {
  const element = (name) => document.getElementById(`keyed-${name}`);
  const EPSILON = 0.06;
  const POINTS = 80; // on each curve. More would be smoother, and slower.
  const [LOWEST, HIGHEST_FOOT] = [1e-16, 0.4]; // the axis of chances starts between these
  const LEAST_CHANCE = 2 ** -64; // that a key of 64 bits can make, other than zero

  function whole(name, low, high) {
    const value = element(name).valueAsNumber;
    if (Number.isInteger(value) && low <= value && value <= high) return value;
    element(name).setAttribute("aria-invalid", true);
    const label = element(name).labels[0].firstChild.textContent.trim();
    const [given, least, most] = [element(name).value || "empty", low, high].map((v) => v.toLocaleString("en"));
    throw new RangeError(`${label} is ${given}. Give a whole number from ${least} to ${most}.`);
  }

  function settings() {
    const isGolay = element("code").value === "golay";
    element("k").disabled = isGolay;
    if (isGolay) element("k").value = EXPLORER.golay.k;
    const k = whole("k", 1, Number(element("k").max));
    const code = isGolay ? EXPLORER.golay : { n: k, k, counts: [1] };
    const length = whole("length", code.n + 1, Number(element("length").max));
    const within = whole("within", 1, length - 1);
    return { isGolay, code, length, within, beyond: whole("beyond", within + 1, length) };
  }

  function draw({ pick, fold }, { length, within, beyond }) {
    const reach = Math.min(length, 2 * beyond);
    const spaced = Array.from({ length: POINTS + 1 }, (_, i) => Math.round((i * reach) / POINTS));
    const x = [...new Set([...spaced, within, beyond])].sort((a, b) => a - b);
    const curve = (name, { acceptance }, color, dash, width) => ({
      name, x, y: x.map(acceptance), mode: "lines", line: { color, dash, width },
    });
    const traces = [curve("picking", pick, PLOTS.ORANGE, "dot", 5), curve("best fold", fold, PLOTS.BLUE, "solid", 2)];
    const least = Math.max(LOWEST, Math.min(HIGHEST_FOOT, ...traces.flatMap((trace) => trace.y)));
    const yaxis = PLOTS.chanceAxis("chance of acceptance", least);
    PLOTS.draw(element("plot"), traces, { title: "bits that differ d", nticks: 5 }, yaxis, [within, beyond]);
  }

  function written(chance) {
    if (chance === 0) return "0";
    if (chance < LEAST_CHANCE) return "below 2⁻⁶⁴";
    return chance < 1e-3 ? chance.toExponential(2) : chance.toPrecision(3);
  }

  function tabulate({ pick, fold, folds }, { isGolay, code, length, within, beyond }) {
    const [buckets, ...chances] = element("results").tBodies[0].rows;
    buckets.cells[2].textContent = fold.buckets;
    [within, beyond, Math.floor(length / 2)].forEach((d, line) => [pick, fold].forEach((way, at) => {
      chances[line].cells[at + 1].textContent = written(way.acceptance(d));
    }));
    const [, ...headings] = element("results").tHead.rows[0].cells;
    headings.forEach((heading, at) => {
      const isChosen = at === Number(folds);
      heading.textContent = ["picking", "best fold"][at] + (isChosen ? " ✓" : "");
      heading.classList.toggle("chosen", isChosen);
    });
    element("terminal").hidden = isGolay; // there, the command chooses its own code
    // The same settings give the same file, so a second run replaces nothing of value.
    const file = `design-${code.k}-${length}-${within}-${beyond}.json`;
    element("command").textContent = `dhtlib design ${code.k} --length ${length} --within ${within} `
      + `--beyond ${beyond} --two-sensors --output ${file} --overwrite`;
    element("python").textContent = "import dhtlib as dht\n\n"
      + `code = dht.codes.${isGolay ? "golay()" : `uncoded(${code.k})`}\n`
      + `for buckets in (None, ${fold.buckets}):\n`
      + `    design = dht.keyed_design(code, ${length}, ${EPSILON}, within=${within}, buckets=buckets)\n`
      + `    print(design.acceptance([${within}, ${beyond}, ${Math.floor(length / 2)}]))\n`;
  }

  function show(fault) {
    element("controls").querySelectorAll("input").forEach((input) => input.removeAttribute("aria-invalid"));
    let chosen;
    try {
      chosen = settings();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      fault ||= error.message;
    }
    element("error").textContent = fault;
    element("answer").style.visibility = fault ? "hidden" : "visible"; // so that no stale figure shows
    if (fault) return;
    const designs = KEYED.designs(chosen.code, chosen.length, chosen.within, chosen.beyond, EPSILON);
    tabulate(designs, chosen);
    draw(designs, chosen);
  }

  const control = (name, start, allowed, isAllowed) => ({
    start,
    allowed,
    read: () => element(name).value,
    write(text) {
      if (isAllowed(text)) element(name).value = text;
      return isAllowed(text);
    },
  });
  const isWhole = (text) => /^\d+(\.\d+)?(e\+?\d+)?$/i.test(text) && Number.isInteger(Number(text)); // as in 1e6
  const count = (name) => control(name, element(name).defaultValue, "a whole number", isWhole);
  const fitsCode = (text) => isWhole(text) && (element("code").value === "raw" || Number(text) === EXPLORER.golay.k);
  ADDRESS.follow(element("controls"), {
    keyed: control("code", "raw", "raw or golay", (text) => ["raw", "golay"].includes(text)),
    k: {
      ...control("k", "", `a whole number, and ${EXPLORER.golay.k} for the Golay code`, fitsCode),
      get start() { return element("code").value === "raw" ? element("k").defaultValue : `${EXPLORER.golay.k}`; },
    },
    length: count("length"),
    within: count("within"),
    beyond: count("beyond"),
  }, show);
})();
