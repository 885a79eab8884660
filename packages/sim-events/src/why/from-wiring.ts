// Why a driver, a delay or a resolved net gave an x.
import { bitsOf, writtenBy, type Place, type Vector } from "@lateen/verilog";
import type { Driver } from "../model/drivers";
import type { LiveInstance } from "../model/hierarchy";
import { LANE_WORDS } from "../model/signal";
import { BEFORE_START } from "../trace/recording";
import { suspects } from "./blame";
import { hasUnknown, type Finding, type Trail, type Unknown } from "./trail";

export function fromWiring(trail: Trail, unknown: Unknown): Finding | undefined {
  const { time, signal } = unknown;
  const writes = ({ at, target }: Pick<Driver, "at" | "target">): boolean =>
    writtenBy(target).some((reference) => trail.past.hierarchy.signal(at, reference) === signal);
  if (trail.nets.resolved.has(signal)) return fromResolution(trail, unknown);
  for (const { at, from, to, place } of trail.nets.stages) {
    if (!writes({ at, target: to })) continue;
    const when = Math.max(trail.since(unknown) - 1, BEFORE_START);
    const found = [time, when].flatMap((moment) =>
      suspects(trail.at(at, moment), from, unknown.bit),
    );
    return (
      trail.choose(unknown, found, { reason: "delayed", place }) ?? {
        reason: "unexplained",
        place,
      }
    );
  }
  for (const { at, target, source, place } of trail.nets.drivers.filter(writes)) {
    const moment = trail.at(at, time);
    const bit = trail.bitIn(moment, target, unknown);
    if (bit === undefined) continue;
    const found =
      source.kind === "value"
        ? suspects(moment, source.value, bit)
        : source.inputs.flatMap((input) => suspects(moment, input));
    const reason = source.kind === "table" ? "primitive" : "unexplained";
    return trail.choose(unknown, found, { reason: "driven", place }) ?? { reason, place };
  }
  return undefined;
}

function fromResolution(trail: Trail, unknown: Unknown): Finding {
  const { signal, address, time } = unknown;
  const position = (32 * (address - signal.address)) / LANE_WORDS + unknown.bit;
  const drivers = trail.nets.contributions.filter(
    ({ span }) => span.signal === signal && span.from <= position && position < span.to,
  );
  let known: Place | undefined;
  for (const { driver, source, span } of drivers) {
    const moment = trail.at(driver.at, time);
    const { place, source: given } = driver;
    const [value, bit] = [moment.value(source) as Vector, position - span.origin];
    const inputs =
      given.kind === "switch" ? given.inputs.flatMap((input) => suspects(moment, input)) : [];
    const isX = hasUnknown(value, bit) && (bitsOf(value) >> BigInt(bit)) & 1n;
    const found = trail.choose(unknown, isX ? suspects(moment, source, bit) : inputs, {
      reason: "driven",
      place,
    });
    if (found) return found;
    if (!hasUnknown(value, bit)) known = place;
  }
  const floats =
    ((bitsOf(trail.at(drivers[0]?.driver.at as LiveInstance, time).held(unknown) as Vector) >>
      BigInt(unknown.bit)) &
      1n) ===
    0n;
  return {
    reason: floats ? "undriven" : "conflict",
    place: (floats ? undefined : known) ?? signal.variable.place,
  };
}
