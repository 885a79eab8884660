import type { Netlist } from "@lateen/netlist";
import { useEffect, useMemo, useState } from "react";
import { isCancellation } from "../../rpc";
import { errorMessage } from "../../ui";
import { generate, type ExportedFile } from "./generate";
import type { ExportSettings } from "./settings";

interface Outcome {
  readonly file?: ExportedFile;
  readonly error?: string;
  readonly isCancelled?: boolean;
}

/** Exports whenever the design or the settings change. The last outcome stays while it is busy. */
export function useExport(
  netlist: Netlist | undefined,
  settings: ExportSettings,
): Outcome & { isBusy: boolean; retry(): void } {
  const [attempt, setAttempt] = useState(0);
  const request = useMemo(() => ({ netlist, settings, attempt }), [netlist, settings, attempt]);
  const [last, setLast] = useState<{ request: object; outcome: Outcome }>();

  useEffect(() => {
    if (!request.netlist) return undefined;
    const controller = new AbortController();
    const finish = (outcome: Outcome): void => {
      if (!controller.signal.aborted) setLast({ request, outcome });
    };
    generate(request.netlist, request.settings, controller.signal).then(
      (file) => finish({ file }),
      (error: unknown) =>
        finish(isCancellation(error) ? { isCancelled: true } : { error: errorMessage(error) }),
    );
    return () => controller.abort();
  }, [request]);

  return {
    ...last?.outcome,
    isBusy: last?.request !== request,
    retry: () => setAttempt(attempt + 1),
  };
}
