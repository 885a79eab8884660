// Bundled and run in Chromium by chromium.ts.
import { lateen } from "./lateen";
import type { Engine, Subject } from "./subject";

export function engineFor(json: string): Engine {
  const subject = JSON.parse(json, (_, value: { bigint?: string } | null) =>
    value?.bigint === undefined ? value : BigInt(value.bigint),
  ) as Subject;
  return lateen(subject, () => performance.now() / 1000);
}
