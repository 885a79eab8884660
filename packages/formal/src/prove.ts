import { designError, netName, type Netlist } from "@lateen/netlist";
import { listChecks, withProofClock, type NamedCheck } from "@lateen/sim-wasm";
import { loadYosys } from "@lateen/yosys";
import { Ledger, isCheckable } from "./ledger";
import { FALSE } from "./model/aig";
import { chooseClocking, type Clocking } from "./model/clocking";
import { coneOf, type Cone } from "./model/cone";
import { buildModel, isStateless, type Model } from "./model/model";
import { Search } from "./search";
import { searchBounded } from "./solve/abc";
import { Problem } from "./solve/problem";
import { MAX_PROOF_DEPTH, PROOF_DEFAULTS } from "./types";
import type { ProofListeners, ProofOptions, ProofResult, PropertyResult, Verdict } from "./types";
import { checkVacuity } from "./vacuity";

/** Enough rounds for gated and divided clocks, and then for ripple counters. */
const ROUNDS = [3, 6, 18, 66];

/**
 * Checks a design's assertions, or finds its covers. `design` is built for a proof. It keeps the
 * thread busy, and throws a `DesignError` for a design that cannot be modelled.
 */
export async function prove(
  design: Netlist,
  options: ProofOptions = {},
  listeners: ProofListeners = {},
): Promise<ProofResult> {
  const { mode = PROOF_DEFAULTS.mode, depth = PROOF_DEFAULTS.depth } = options;
  const { timeoutSeconds = PROOF_DEFAULTS.timeoutSeconds, engine = PROOF_DEFAULTS.engine } =
    options;
  if (!Number.isInteger(depth) || depth < 1 || depth > MAX_PROOF_DEPTH) {
    const message = `the depth must be a whole number from 1 to ${MAX_PROOF_DEPTH}, not ${depth}`;
    throw designError({ code: "bad-depth", message });
  }
  refuseBlackBoxes(design);
  const netlist = withProofClock(design);
  const checks = listChecks(netlist);
  const wanted = {
    assume: true,
    assert: mode !== "cover",
    cover: mode === "cover" || options.withCovers === true,
  };
  const flavored = (flavor: keyof typeof wanted): NamedCheck[] =>
    checks.filter((check) => wanted[flavor] && check.cell.flavor === flavor && isCheckable(check));
  const [asserts, covers] = [flavored("assert"), flavored("cover")];
  const sought = [...asserts, ...covers];
  const cone = coneOf(
    netlist,
    [...flavored("assume"), ...sought].map(({ cell }) => cell),
  );
  const clocking = chooseClocking(cone, options.multiclock);

  if (sought.length > 0) await loadYosys(listeners.onLoad);
  const ledger = new Ledger(design, clocking.stepping, timeoutSeconds, listeners);
  for (const check of checks) ledger.enter(check, wanted[check.cell.flavor]);
  if (clocking.stepping === "cycle" && clocking.clocks.length > 1) {
    const names = clocking.clocks.map((net) => netName(netlist, net)).join(", ");
    const message = `the clocks ${names} all tick together in this proof`;
    ledger.warn({
      code: "clocks-together",
      message,
      fix: "If they are unrelated, turn multiclock on.",
    });
  }
  // An induction is one step longer than the depth.
  const steps = mode === "prove" && engine === "pdr" ? undefined : depth + 1;
  const models = sought.length > 0 ? await buildModels(ledger, cone, clocking, steps) : undefined;
  if (ledger.those(checks, "pending", "unknown").length === 0)
    warnOfNothing(ledger, mode === "cover" ? "covers" : "assertions");
  else if (!models) ledger.note(sought, { state: "unknown", reason: "unsettled" });
  else {
    const { model, free } = models;
    // With no state, one step stands for all.
    const stateless = isStateless(cone, clocking);
    const reach = stateless ? 1 : depth;
    const failures = new Search(ledger, model, asserts, covers.length > 0 ? timeoutSeconds / 5 : 0);
    if (stateless) await failures.deepen(1, { sweep: true });
    else if (mode === "bmc") await failures.deepen(depth);
    else if (engine === "pdr") await proveByPdr(failures, free, depth, options.hasTwins ?? false);
    else await proveByInduction(failures, free(), depth);
    const isDeep = failures.clear >= reach;
    if (isDeep && stateless) failures.prove(failures.open);
    else if (isDeep && mode === "bmc") ledger.note(failures.open, { state: "bounded" });
    const reason =
      isDeep && engine === "induction" && failures.secondsLeft > 0 ? "induction" : "timeout";
    for (const check of failures.open) {
      const { witness } = ledger.get(check);
      const confirmed = witness && ledger.confirm(witness);
      ledger.note([check], { state: "unknown", reason, witness: undefined, ...confirmed });
    }

    const ways = new Search(ledger, model, covers);
    await ways.deepen(reach, { sweep: stateless });
    if (ways.clear >= reach) ledger.note(ways.open, { state: "uncovered", steps: depth });
    else ledger.note(ways.open, { state: "unknown", reason: "timeout" });
    await checkVacuity(ledger, model, checks, reach);
  }

  const { properties, warnings } = ledger;
  return {
    status: verdictOf(properties),
    mode,
    depth,
    stepping: clocking.stepping,
    engines: [...ledger.engines],
    timedOut: properties.some(({ reason }) => reason === "timeout"),
    properties,
    warnings,
    seconds: ledger.secondsSpent,
  };
}

function verdictOf(properties: readonly PropertyResult[]): Verdict {
  const some = (...states: string[]): boolean =>
    properties.some(({ state }) => states.includes(state));
  if (some("failed", "uncovered")) return "fail";
  return !some("unknown", "vacuous", "pending") && some("proved", "bounded", "covered")
    ? "pass"
    : "unknown";
}

/** Short inductions are cheap and need only a short search, so they come first. */
async function proveByInduction(search: Search, free: Model, depth: number): Promise<void> {
  const lengths = [1, 4, 16, 64, 256].filter((k) => k === 1 || 2 * k <= depth);
  for (const k of new Set([...lengths, depth])) {
    await search.deepen(k);
    await search.induct(free, k);
  }
}

async function proveByPdr(
  search: Search,
  free: () => Model,
  depth: number,
  hasTwins: boolean,
): Promise<void> {
  const glance = Math.min(2, search.secondsLeft / 10);
  await search.deepen(Math.min(2, depth), { seconds: glance });
  if (hasTwins) await search.closeByMatching(glance);
  if (search.open.length > 0) await search.induct(free(), 1, glance);
  await search.close(search.secondsLeft * 0.7);
  await search.deepen(depth);
}

/** The design from power-up, and from any state. Nothing if it may never settle. */
async function buildModels(
  ledger: Ledger,
  cone: Cone,
  clocking: Clocking,
  steps: number | undefined,
): Promise<{ model: Model; free: () => Model } | undefined> {
  ledger.announce("Building the model");
  for (const rounds of ROUNDS) {
    const model = buildModel(cone, clocking, { anyStart: false, rounds, steps });
    let built: Model | undefined;
    const free = (): Model =>
      (built ??= buildModel(cone, clocking, { anyStart: true, rounds, steps }));
    if (model.unsettled === FALSE) return { model, free };
    const { aig, unsettled } = free();
    // Power-up, and one step from whatever state that leaves, are all the kinds of step there are.
    const bounds = { to: 2, seconds: ledger.secondsLeft };
    const answer = await searchBounded(new Problem(aig, [unsettled]), bounds);
    if (answer.kind === "unreachable" || (answer.kind === "open" && answer.steps >= 2))
      return { model, free };
    if (answer.kind === "open") break;
  }
  ledger.warn({
    code: "unsettled",
    message:
      "the design could not be shown to settle: its latches, resets or clocks may drive each other for ever",
    fix: "Break the loop with a register.",
  });
  return undefined;
}

function refuseBlackBoxes({ cells }: Netlist): void {
  const box = cells.find((cell) => cell.kind === "instance");
  if (!box) return;
  throw designError({
    code: "black-box",
    message: `${box.module} is a black box, so nothing can be proved about a design that holds it`,
    src: box.src,
    fix: "Add a Verilog model of it.",
  });
}

function warnOfNothing(ledger: Ledger, what: "assertions" | "covers"): void {
  const keyword = what === "covers" ? "cover" : "assert";
  ledger.warn({
    code: "nothing-to-prove",
    message: `there is nothing to prove: the design has no ${what}`,
    fix: `Add m.${keyword}(condition), or ${keyword} (condition); in Verilog.`,
  });
}
