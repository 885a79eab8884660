import { findNet, netPath, type CellId, type NetId, type Netlist } from "@lateen/netlist";
import type { Cone, Question } from "@lateen/netlist-viewer";
import * as v from "valibot";
import { create } from "zustand";
import { useDesign } from "../../stores/design";
import { useProject, viewState } from "../../stores/project";

const settingsSchema = v.object({
  version: v.literal(1),
  /** The instance names that lead to the module in view. */
  path: v.optional(v.array(v.string()), []),
  open: v.optional(v.array(v.string()), []),
  grouping: v.optional(v.picklist(["auto", "flat", "blocks", "cards"]), "auto"),
  everyCell: v.optional(v.boolean(), false),
  clockWires: v.optional(v.boolean(), false),
  values: v.optional(v.boolean(), true),
  filter: v.optional(v.string(), ""),
  /** Selection expressions by name. */
  saved: v.optional(v.record(v.string(), v.string()), {}),
  /** The path of the state register whose diagram is in view. */
  machine: v.optional(v.string()),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

/** What is saved and shared with the project. */
export const settings = viewState(
  "schematic",
  settingsSchema,
  v.parse(settingsSchema, { version: 1 }),
);

export function changeSettings(change: Partial<Settings>): void {
  settings.set({ ...settings.get(), ...change });
}

/** A netlist that another feature has handed over. */
export interface Guest {
  readonly label: string;
  readonly netlist: Netlist;
}

export interface LitPath {
  readonly label: string;
  readonly cells: readonly CellId[];
  readonly nets: readonly NetId[];
}

interface SchematicState {
  readonly guests: readonly Guest[];
  /** In view instead of the design as written. */
  readonly guest: Guest | undefined;
  /** A guest is there to be inspected cell by cell, so it has its own setting. */
  readonly guestEveryCell: boolean;
  readonly cones: readonly Cone[];
  readonly lit: LitPath | undefined;
  /** Draws the lit path alone, not within its module. */
  readonly litAlone: boolean;
  /** The steps taken in "Why this value?"; the last is in view. */
  readonly trail: readonly Question[];
  /** The step that the user has just taken, until the other panels have been led to its answer. */
  readonly freshStep?: Question | undefined;
}

export const UNFOCUSED = { cones: [], lit: undefined } as const;
const INITIAL: SchematicState = {
  ...UNFOCUSED,
  guests: [],
  guest: undefined,
  guestEveryCell: true,
  litAlone: true,
  trail: [],
  freshStep: undefined,
};

export const useSchematic = create<SchematicState>(() => INITIAL);

export function shownNetlist(): Netlist | undefined {
  return useSchematic.getState().guest?.netlist ?? useDesign.getState().netlist;
}

useProject.subscribe(({ id }, before) => id !== before.id && useSchematic.setState(INITIAL));

// Ids do not survive an edit, but names do.
useDesign.subscribe(({ netlist }, { netlist: old }) => {
  if (netlist === old) return;
  const carried = (net: NetId): NetId[] =>
    netlist && old ? [findNet(netlist, netPath(old, net)) ?? []].flat() : [];
  useSchematic.setState(({ guest, cones, trail }) => ({
    trail: trail.flatMap(({ holder, time }) =>
      "net" in holder ? carried(holder.net).map((net) => ({ holder: { net }, time })) : [],
    ),
    ...(!guest && {
      lit: undefined,
      cones: cones.flatMap((cone) => carried(cone.net).map((net) => ({ ...cone, net }))),
    }),
  }));
});
