// The first panel. It shows the numbers in EXPLORER, which book/_ext/explorer.py computes with dhtlib.
(() => {
  const element = (name) => document.getElementById(`explorer-${name}`);
  const { BLUE, ORANGE, GREEN, draw, chanceAxis } = PLOTS;
  const LEAST_ALPHA = 1e-4; // on the ROC. Less would squeeze the levels that are on offer.
  const TIE = 1e-6; // errors this close, relatively, are equal as far as the data's digits go
  const TRAILING_ZEROS = /(?:\.0+|(\.\d*[1-9])0+)(?=e|$)/; // its group is the decimals that stay
  // The coin's chances at which a curve is drawn. They crowd where logarithmic axes stretch it.
  const COINS = [0, ...Array.from({ length: 25 }, (_, i) => 1 / (1 + 2 ** (12 - i))), 1];

  function place(name) {
    const at = Number(element(name).value);
    element(`${name}-value`).textContent = EXPLORER[name][at];
    element(name).setAttribute("aria-valuetext", EXPLORER[name][at]);
    return at;
  }

  // The threshold, alpha and beta, and beta when a coin decides at the threshold.
  function errors(source, p, q, e) {
    const [t, coin] = source.designs[p][e], beta = source.beta[q];
    return [t, source.alpha[p][t], beta[t], (1 - coin) * (beta[t - 1] ?? 0) + coin * beta[t]];
  }

  // A small chance gets a power of ten, since its zeros would not fit on a phone.
  const SMALL_CHANCE = 1e-3;
  function written(chance, digits) {
    return chance > 0 && chance < SMALL_CHANCE ? chance.toExponential(digits - 1) : chance.toPrecision(digits);
  }

  function verdict(ours, raw, k) {
    if (Math.abs(ours - raw) <= TIE * raw) return `this code ties with ${k} raw bits, at ${written(ours, 3)}`;
    let digits = 3;
    while (written(ours, digits) === written(raw, digits)) digits += 1;
    const [a, b] = [written(ours, digits), written(raw, digits)];
    return `this code ${ours < raw ? "beats" : "loses to"} ${k} raw bits, with β = ${a} against ${b}`;
  }

  function plot([code, filling, raw], p, q, e) {
    const p1 = EXPLORER.p1[q], threshold = (source) => source.designs[p][e][0];
    const tallest = Math.max(...code.h0[p], ...code.h1[q], ...filling.h0[p]);
    draw(element("distances"), [
      { type: "bar", name: "H₀: related", y: code.h0[p], marker: { color: BLUE } },
      { type: "bar", name: p1 === 0.5 ? "H₁: independent" : `H₁: p₁ = ${p1}`, y: code.h1[q], marker: { color: ORANGE } },
      { mode: "markers", name: "H₀, sphere filling", y: filling.h0[p], marker: { color: GREEN, symbol: "diamond" } },
    ], { title: "distance D" }, { title: "probability", range: [0, 1.05 * tallest] }, [threshold(code) + 0.5]);

    // Each is thinner than the one beneath it, so that all show where they coincide.
    const styles = [
      { name: "this code", color: BLUE, width: 5, dash: "solid", symbol: "circle-open", size: 10 },
      { name: "sphere filling", color: GREEN, width: 2, dash: "dash", symbol: "diamond", size: 6 },
      { name: "raw bits", color: ORANGE, width: 2, dash: "dot", symbol: "square", size: 5 },
    ];
    const withCoin = (values, start) => values.flatMap((value, t) => COINS.map(
      (coin) => (1 - coin) * (values[t - 1] ?? start) + coin * value,
    ));
    const dots = [code, filling, raw].map((source, at) => {
      const { name, color, symbol, size } = styles[at];
      const sizes = source.beta[q].map((_, t) => (t === threshold(source) ? 2 * size : size));
      return {
        name, legendgroup: name, x: source.alpha[p], y: source.beta[q], mode: "markers",
        marker: { color, symbol, size: sizes, opacity: 1, line: { color, width: at ? 0 : 2 } },
      };
    });
    const curves = dots.map(({ name, x, y }, at) => ({
      legendgroup: name, showlegend: false, hoverinfo: "skip", mode: "lines", opacity: at ? 1 : 0.45,
      x: withCoin(x, 1), y: withCoin(y, 0), line: { color: styles[at].color, width: styles[at].width, dash: styles[at].dash },
    }));
    const betas = [code, filling, raw].map((source) => errors(source, p, q, e)[3]);
    const [least, most] = [Math.min(...betas) / 10, Math.min(1, 300 * Math.max(...betas))];
    draw(element("roc"), [...dots, ...curves], chanceAxis("type I error α", LEAST_ALPHA),
      chanceAxis("type II error β", least, most), [EXPLORER.epsilon[e]]);
  }

  function show(fault) {
    const [p, q, e] = [place("p0"), place("p1"), place("epsilon")];
    const [p0, p1, epsilon] = [EXPLORER.p0[p], EXPLORER.p1[q], EXPLORER.epsilon[e]];
    const error = fault || (p0 < p1 ? "" : `p₁ is ${p1}. Move it above p₀, which is ${p0}.`);
    element("error").textContent = error;
    element("answer").style.visibility = error ? "hidden" : "visible"; // so that no stale figure shows
    if (error) return;
    const { k, python, sources } = EXPLORER.codes[element("code").value];
    const columns = sources.map((source) => errors(source, p, q, e));
    columns.forEach((column, at) => column.forEach((value, line) => {
      element("results").tBodies[0].rows[line].cells[at + 1].textContent = written(value, 6).replace(TRAILING_ZEROS, "$1");
    }));
    const [ours, , raw] = columns;
    element("verdict").textContent = `Under the plain rule, ${verdict(ours[2], raw[2], k)}. `
      + `Under the randomized rule, ${verdict(ours[3], raw[3], k)}.`;
    element("python").textContent = `import dhtlib as dht\n\ncode = ${python}\n`
      + 'for rule in ("threshold", "randomized"):\n'
      + `    print(dht.report(dht.evaluate(code, ${p0}, ${epsilon}, rule, p1=${p1})))\n`;
    plot(sources, p, q, e);
  }

  function slider(name, start) {
    element(name).max = EXPLORER[name].length - 1;
    return {
      start,
      allowed: `one of ${EXPLORER[name].join(", ")}`,
      read: () => EXPLORER[name][element(name).value],
      write(text) {
        const at = EXPLORER[name].indexOf(Number(text));
        if (at >= 0) element(name).value = at;
        return at >= 0;
      },
    };
  }

  const names = Object.keys(EXPLORER.codes);
  for (const name of names) element("code").add(new Option(name));
  const code = {
    start: "reed-muller-16-5",
    allowed: `one of ${names.map((name) => EXPLORER.codes[name].key).join(", ")}`,
    read: () => EXPLORER.codes[element("code").value].key,
    write(text) {
      const name = names.find((each) => EXPLORER.codes[each].key === text);
      if (name) element("code").value = name;
      return Boolean(name);
    },
  };
  const settings = { code, p0: slider("p0", "0.05"), p1: slider("p1", "0.5"), epsilon: slider("epsilon", "0.06") };
  ADDRESS.follow(element("controls"), settings, show);
})();
