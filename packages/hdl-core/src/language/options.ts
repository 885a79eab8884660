import type { Site } from "../source/site";
import { describe, fail, oneOf } from "./report";
import { isData } from "./value";

const NAMING = ["name", "attributes"];

const OPTIONS = {
  signal: ["init", "resetLess", "crossing", ...NAMING],
  ports: NAMING,
  pin: ["enablePerBit", "attributes"],
  fsm: ["init", "domain", ...NAMING],
  domain: ["clock", "edge", "reset", "asyncReset", "resetActiveLow"],
  add: ["domain", "domains", "enable", "reset", ...NAMING],
  instance: ["parameters", "inputs", "outputs", "inouts", ...NAMING],
  check: ["domain", "name"],
  print: ["domain", "newline"],
  memory: ["init", ...NAMING],
  write: ["mask", "domain"],
  readSync: ["enable", "domain", "transparent", ...NAMING],
  readPort: ["domain", "transparent", ...NAMING],
  writePort: ["domain", "granularity", ...NAMING],
};

/** Designs run with their types stripped, so a wrong option would otherwise do nothing, silently. */
export function checkOptions(options: unknown, kind: keyof typeof OPTIONS, site: Site): void {
  const known: readonly string[] = OPTIONS[kind];
  const refuse = (message: string): never =>
    fail(site, { code: "unknown-option", message, fix: oneOf(known) });
  if (isData(options)) return refuse("expected an object of options, but got a signal");
  if (typeof options !== "object" || options === null) {
    return refuse(`expected an object of options, but got ${describe(options)}`);
  }
  for (const name in options) {
    if (!known.includes(name)) refuse(`there is no option called "${name}" here`);
  }
}
