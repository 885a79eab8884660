import type { CellRole } from "@lateen/layout";

/** To the nanometre, without trailing zeros. */
export function micronsText(length: number, unitsPerMicron: number): string {
  return (length / unitsPerMicron).toLocaleString("en", { maximumFractionDigits: 3 });
}

export const ROLE_TITLES: Readonly<Record<CellRole, string>> = {
  logic: "Logic",
  storage: "Storage",
  clock: "Clock tree",
  repair: "Timing repair",
  diode: "Antenna diode",
  block: "Block",
  tap: "Well tap",
  endCap: "End cap",
  filler: "Filler",
};

export const fileStem = (name: string): string => name.replace(/[^\w-]/g, "_") || "layout";
