import {
  findWarnings,
  probeChip,
  readChip,
  type CaravelWarning,
  type ChipProbe,
  type ChipState,
} from "@lateen/caravel-model";
import { useMemo, useState } from "react";
import { useDesign } from "../../stores/design";
import { useNetValues, useRun, useShownTime } from "../../stores/run";

/** The chip at the cursor, and what the user may do to it. */
export interface ChipView {
  readonly probe: ChipProbe;
  readonly state: ChipState;
  readonly warnings: readonly CaravelWarning[];
  /** The run can go on, as a bench's cannot. */
  readonly drivable: boolean;
  /** Also, the cursor is at the present, so that a change may start from the values shown. */
  readonly editable: boolean;
  /** The chip was made from the project's set-up, and not by a call of `Caravel` in its code. */
  readonly fromSetup: boolean;
}

export function useProbe(): ChipProbe | undefined {
  const netlist = useDesign((design) => design.netlist);
  return useMemo(() => netlist && probeChip(netlist), [netlist]);
}

/** Nothing until the first values have come. */
export function useChip(probe: ChipProbe): ChipView | undefined {
  const values = useNetValues(useMemo(() => [...probe.nets.values()], [probe]));
  const fresh = useMemo(() => {
    if (![...probe.nets.values()].every((net) => values.has(net))) return undefined;
    const state = readChip(probe, (net) => values.get(net) ?? 0n);
    return { probe, state, warnings: findWarnings(state, probe.usage) };
  }, [probe, values]);
  // Kept while the next are read, so that controls do not vanish from under the keyboard.
  const [kept, keep] = useState(fresh);
  if (fresh && fresh !== kept) keep(fresh);

  const drivable = useRun((run) => run.drivable);
  const now = useRun((run) => run.time);
  const editable = useShownTime() === now && drivable;
  const fromSetup = useDesign(({ netlist, topNetlist, bench }) => !bench && netlist !== topNetlist);
  return kept && { ...kept, drivable, editable, fromSetup };
}
