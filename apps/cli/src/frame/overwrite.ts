import { existsSync, realpathSync } from "node:fs";
import { UsageError } from "./output";

/** Refuses an output that is one of the inputs, by whatever path. */
export function refuseOverwrite(output: string | undefined, inputs: Iterable<string>): void {
  if (output === undefined || !existsSync(output)) return;
  const target = realpathSync(output);
  if ([...new Set(inputs)].some((file) => existsSync(file) && realpathSync(file) === target)) {
    throw new UsageError(`${output} is an input and would be overwritten`);
  }
}
