import { illustrativeLiberty, illustrativeLibrary, readLiberty } from "@lateen/gates";
import { layerKey, shapesOn, type GdsCell } from "../gds/library";
import { abstractCell } from "../pdk/abstracts";
import type { Pdk } from "../pdk/pdk";
import { readLef } from "../technology/lef";
import type { Technology } from "../technology/technology";
import { planCells, type CellPlan } from "./cells";
import { lefOfPlans } from "./lef";
import { BUILT_IN, DEVICE_LAYERS, DIODE, LAMBDA, UNITS_PER_MICRON } from "./rules";

const DIODE_LIBERTY = `  cell (${DIODE}) {
    area : 1.25; dont_use : true;
    pin (A) { direction : input; capacitance : 0.0008; }
  }
`;

/** The built-in technology as a LEF file, for other tools. */
export function builtInLef(): string {
  return lefOfPlans(planCells(illustrativeLibrary()));
}

function drawCell(plan: CellPlan, technology: Technology): GdsCell[] {
  const macro = technology.macros.get(plan.name);
  if (!macro) return [];
  const cell = abstractCell(macro, technology);
  for (const layer of ["nwell", "active", "poly", "contact"] as const) {
    const corners = plan.devices[layer].flat().map((lambda) => lambda * LAMBDA);
    if (corners.length > 0)
      shapesOn(cell, layerKey(DEVICE_LAYERS[layer], 0)).rects.push(...corners);
  }
  return [cell];
}

function generate(): Pdk {
  const liberty = {
    file: "lateen_generic.lib",
    text: illustrativeLiberty().replace(/\}\s*$/, `${DIODE_LIBERTY}}\n`),
  };
  const library = readLiberty(liberty.text, liberty.file);
  const plans = planCells(library);
  const lef = readLef([{ file: `${BUILT_IN.name}.lef`, text: lefOfPlans(plans) }]);
  const technology = { ...lef, units: { ...lef.units, lambda: LAMBDA }, process: BUILT_IN };
  const drawn = plans.flatMap((plan) => drawCell(plan, technology));
  const cells = new Map(drawn.map((cell) => [cell.name, cell]));
  return {
    technology,
    cells: { name: BUILT_IN.name, unitsPerMicron: UNITS_PER_MICRON, cells },
    library,
    liberty,
  };
}

let pdk: Pdk | undefined;

/** A technology for the illustrative library, made here and now. It cannot be manufactured. */
export function builtInPdk(): Pdk {
  return (pdk ??= generate());
}
