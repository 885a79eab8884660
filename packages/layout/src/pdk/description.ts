import { DesignError } from "@lateen/netlist";
import * as v from "valibot";
import { DEFAULT_SETTINGS } from "../settings";
import type { Process } from "../technology/process";
import { layerNamed, type Lef } from "../technology/technology";
import { pdkProblem } from "./problems";

const gdsNumber = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffff));
const gdsLayer = v.strictTuple([gdsNumber, gdsNumber]);
const positive = v.pipe(v.number(), v.gtValue(0));
const names = v.optional(v.array(v.string()), []);

const SETTING_SCHEMAS = { number: v.number(), string: v.string(), boolean: v.boolean() };
const settings = Object.fromEntries(
  Object.entries(DEFAULT_SETTINGS).map(([name, usual]) => [
    name,
    v.optional(SETTING_SCHEMAS[typeof usual as keyof typeof SETTING_SCHEMAS]),
  ]),
);

const DESCRIPTION = v.strictObject({
  version: v.literal(1),
  name: v.string(),
  isManufacturable: v.optional(v.boolean(), true),
  site: v.string(),
  power: v.string(),
  ground: v.string(),
  layers: v.record(
    v.string(),
    v.strictObject({
      drawing: gdsLayer,
      pin: v.exactOptional(gdsLayer),
      label: v.exactOptional(gdsLayer),
      ohmsPerUm: v.exactOptional(positive),
      pfPerUm: v.exactOptional(positive),
    }),
  ),
  boundary: gdsLayer,
  cells: v.strictObject({
    tap: v.exactOptional(
      v.strictObject({ name: v.string(), pitchUm: positive, reachUm: v.exactOptional(positive) }),
    ),
    endCap: v.exactOptional(v.string()),
    fillers: v.array(v.string()),
    diode: v.exactOptional(v.string()),
    clockBuffers: names,
    delays: names,
    avoided: names,
  }),
  settings: v.optional(v.strictObject(settings), {}),
});

/** A user's own description of a process that Lateen does not know. */
export function readDescription(text: string, file: string, lef: Lef): Process {
  const refuse = (cause: string): never => {
    throw new DesignError([pdkProblem("pdk-bad-description", { file, cause })]);
  };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    refuse("it is not JSON");
  }
  const { success, output, issues } = v.safeParse(DESCRIPTION, json);
  if (!success) return refuse(`${v.getDotPath(issues[0]) ?? "its top"}: ${issues[0].message}`);
  if (!lef.sites.has(output.site)) refuse(`the LEF files have no site ${output.site}`);
  const stray = Object.keys(output.layers).find((name) => layerNamed(lef, name) < 0);
  if (stray !== undefined) refuse(`the LEF files have no layer ${stray}`);
  return output;
}
