import type { Diagnostic } from "@lateen/netlist";
import { useEffect, useState } from "react";
import { isCancellation } from "../../rpc";
import { useDesign } from "../../stores/design";
import { runJob, type JobContext } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { diagnosticsOf } from "./runner";

/** The design's own results come first. */
const AFTER_BUILD_MS = 250;

export interface Loaded<T> {
  readonly value?: T;
  readonly errors?: readonly Diagnostic[];
}

/** Keeps something that is made from the project's files up to date. Memoise `load`. */
export function useLoaded<T>(
  title: string,
  load: ((job: JobContext) => Promise<T>) | undefined,
): Loaded<T> {
  const { files, top, verilog } = useProject((state) => state.project);
  const isReady = useDesign(
    ({ building, held, problems }) =>
      !building && !held && !problems.build?.some(({ code }) => code === "stopped"),
  );
  const [loaded, setLoaded] = useState<Loaded<T> & { load?: unknown; from?: readonly unknown[] }>(
    {},
  );
  const isCurrent =
    loaded.load === load &&
    [files, top, verilog].every((part, index) => part === loaded.from?.[index]);
  useEffect(() => {
    if (!load || !isReady || isCurrent) return;
    const controller = new AbortController();
    const finish = (result: Loaded<T>): void => {
      if (!controller.signal.aborted) setLoaded({ ...result, load, from: [files, top, verilog] });
    };
    const start = (): void =>
      void runJob(title, load, controller.signal).then(
        (value) => finish({ value }),
        (error: unknown) =>
          finish({ errors: diagnosticsOf(isCancellation(error) ? "Cancelled." : error) }),
      );
    const timer = setTimeout(start, AFTER_BUILD_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [title, load, isReady, isCurrent, files, top, verilog]);
  return loaded.load === load ? loaded : {};
}
