// The paper's model in JavaScript, for Node: a subject for `exactrlv audit`.
//
//   exactrlv audit -- node model.js
//   exactrlv audit -- node model.js --mistake
//
// It follows the paper's equations and its search (section 3.4), in doubles. It has no Poisson
// model, no overtaking, no unequal SRU repair times in Method 3, and no proven optima.
"use strict";

const MISTAKE = process.argv.includes("--mistake"); // use Eq. 4.1's case ε > 0 when ε = 0 too
const UNSUPPORTED = Symbol("unsupported");

const number = (value) => String(value).split("/").map(Number).reduce((a, b) => a / b);
const range = (n) => Array.from({ length: Math.max(0, n) }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const choose = (n, k) => range(k).reduce((ways, i) => (ways * (n - i)) / (i + 1), 1);
const binomial = (n, p) => range(n + 1).map((k) => choose(n, k) * p ** k * (1 - p) ** (n - k));
const mean = (pairs) => sum(pairs.map(([value, mass]) => value * mass));
const excess = (pmf, s) => sum(pmf.map((mass, k) => Math.max(0, k - s) * mass)); // Eq. 3.1

function convolve(a, b) {
  const result = Array(a.length + b.length - 1).fill(0);
  a.forEach((x, i) => b.forEach((y, j) => (result[i + j] += x * y)));
  return result;
}

// Theorem 1, as [time, probability] pairs.
function sruWait(gamma, { p, cycle }, s) {
  const m = Math.floor(cycle / gamma);
  const epsilon = cycle - m * gamma;
  if (s === 0 || s > m) return [[s === 0 ? cycle : 0, 1]];
  const waits = range(m - s + 1)
    .slice(epsilon > 0 ? 0 : 1)
    .map((k) => [k * gamma + epsilon, choose(m - k - 1, s - 1) * p ** s * (1 - p) ** (m - k - s)]);
  return [[0, sum(binomial(epsilon > 0 ? m : m - 1, p).slice(0, s))], ...waits];
}

function readPart(part) {
  const [p, cycle, cost] = [part.failure_probability, part.repair_time, part.cost].map(number);
  return { p, cycle, cost };
}

function readFamilies(problem) {
  return problem.lrus.map((lru) => ({
    ...readPart(lru),
    name: lru.name,
    gamma: number(problem.launch_interval),
    tau: number(problem.maintenance_time) - number(lru.check_time),
    srus: (lru.srus ?? []).map(readPart),
    sentAway: lru.repair_time_distribution,
  }));
}

// Corollary 1.
function lruWait({ gamma, p, srus }, stock) {
  const shares = srus.map((sru) => sru.p / (p || 1));
  const waits = srus.flatMap((sru, j) =>
    sruWait(gamma, sru, stock[j]).map(([time, mass]) => [time, shares[j] * mass]),
  );
  return [[0, Math.max(0, 1 - sum(shares))], ...waits];
}

// The number of trials in Eq. 4.1.
function checkpoints({ gamma, tau }, cycle) {
  const m = Math.floor((cycle - tau) / gamma);
  return Math.max(0, cycle - tau > m * gamma || MISTAKE ? m + 1 : m);
}

// Eq. 4.3, 4.4 and 4.6.
function independent(family, cycles) {
  const ends = cycles.map(([cycle, mass]) => [checkpoints(family, cycle), mass]);
  return range(Math.max(...ends.map(([end]) => end)))
    .map((u) => family.p * sum(ends.filter(([end]) => end > u).map(([, mass]) => mass)))
    .reduce((pmf, away) => convolve(pmf, [1 - away, away]), [1]);
}

// Eq. 4.18: add each vector's multinomial probability to the set A_k that holds it.
function waiting(srus, stock, trials) {
  const pmf = Array(trials + 1).fill(0);
  const none = Math.max(0, 1 - sum(srus.map((sru) => sru.p)));
  (function assign(j, left, k, mass) {
    if (j === srus.length) pmf[k] += mass * none ** left;
    else {
      for (const a of range(left + 1)) {
        const more = choose(left, a) * srus[j].p ** a;
        assign(j + 1, left - a, k + Math.max(0, a - stock[j]), mass * more);
      }
    }
  })(0, trials, 0, 1);
  return pmf;
}

function inRepair(family, stock, method) {
  const { p, cycle, srus, sentAway } = family;
  if (method === "poisson" || method === "fcfs") throw UNSUPPORTED;
  if (sentAway) return independent(family, Object.entries(sentAway).map((pair) => pair.map(number)));
  if (method === "method1") {
    return binomial(checkpoints(family, cycle + Math.ceil(mean(lruWait(family, stock)))), p);
  }
  if (method === "method2") {
    return independent(family, lruWait(family, stock).map(([w, mass]) => [cycle + w, mass]));
  }
  if (srus.some((sru) => sru.cycle !== srus[0].cycle)) throw UNSUPPORTED;
  const surely = checkpoints(family, cycle);
  const trials = checkpoints(family, cycle + (srus[0]?.cycle ?? 0)) - surely;
  return convolve(binomial(surely, p), waiting(srus, stock, trials));
}

const rate = (a, b) => (a.backorders - b.backorders) / (b.cost - a.cost);

// Section 3.4: the SRU tradeoff curve, each LRU level with it, then the convex minorant.
function familyCurve(family, method) {
  const { gamma, srus } = family;
  const points = [];
  for (const stock = srus.map(() => 0); ; ) {
    const pmf = inRepair(family, stock, method);
    const spent = sum(srus.map((sru, j) => sru.cost * stock[j]));
    for (const s of range(pmf.length)) {
      points.push({ cost: spent + s * family.cost, backorders: excess(pmf, s), stock: [s, ...stock] });
    }
    const wait = (j, s) => mean(sruWait(gamma, srus[j], s));
    const gains = srus.map((sru, j) => (sru.p * (wait(j, stock[j]) - wait(j, stock[j] + 1))) / sru.cost);
    if (!gains.some((gain) => gain > 0)) break;
    stock[gains.indexOf(Math.max(...gains))] += 1;
  }
  const hull = [];
  for (const point of points.sort((a, b) => a.cost - b.cost || a.backorders - b.backorders)) {
    if (hull.length && point.backorders >= hull.at(-1).backorders) continue;
    while (hull.length > 1 && rate(hull.at(-2), hull.at(-1)) < rate(hull.at(-1), point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

function fleetCurve(families, method, budget) {
  const curves = families.map((family) => familyCurve(family, method));
  const points = [];
  for (;;) {
    const investment = sum(curves.map(([held]) => held.cost));
    if (investment > budget) return points;
    const stock = Object.fromEntries(families.map((family, i) => [family.name, curves[i][0].stock]));
    points.push({ investment, backorders: sum(curves.map(([held]) => held.backorders)), stock });
    const rates = curves.map(([held, next]) => (next ? rate(held, next) : 0));
    if (!rates.some((each) => each > 0)) return points;
    curves[rates.indexOf(Math.max(...rates))].shift();
  }
}

function distribution(pairs) {
  const pmf = {};
  for (const [value, mass] of pairs) pmf[value] = (pmf[value] ?? 0) + mass;
  return { pmf, mean: mean(pairs) };
}

function answer(op, input) {
  if (op === "sru_wait") {
    return distribution(sruWait(number(input.launch_interval), readPart(input), input.stock));
  }
  const families = readFamilies(input.problem);
  if (op === "curve" && input.search === "paper") {
    return { points: fleetCurve(families, input.method, number(input.budget ?? Infinity)) };
  }
  if (op === "curve" || op === "solve") throw UNSUPPORTED;
  const levels = (family) => input.stock[family.name];
  const pmf = (family) => inRepair(family, levels(family).slice(1), input.method);
  if (op === "backorders") return { backorders: sum(families.map((f) => excess(pmf(f), levels(f)[0]))) };
  const [family] = families;
  return distribution(op === "lru_wait" ? lruWait(family, levels(family).slice(1)) : [...pmf(family).entries()]);
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const { id, op, input } = JSON.parse(line);
    let reply;
    try {
      reply = { output: answer(op, input) };
    } catch (error) {
      reply = error === UNSUPPORTED ? { unsupported: true } : { error: String(error) };
    }
    console.log(JSON.stringify({ id, ...reply }));
  });
