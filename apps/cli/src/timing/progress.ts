import { runGateFlow, type GateRequest } from "@lateen/flow";
import { withProgress } from "../frame/progress";

/** Runs the flow, and shows its stages on a terminal. */
export function runShowingProgress<Request extends GateRequest>(
  request: Request,
): ReturnType<typeof runGateFlow<Request>> {
  return withProgress((show) =>
    runGateFlow(request, {
      onStage: show,
      onSamples: (fraction) => show("Sampling chips", fraction),
    }),
  );
}
