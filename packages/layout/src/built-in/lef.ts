import type { Box, CellPin, CellPlan } from "./cells";
import { CUTS, LAMBDA, METALS, RULES, SITE, UNITS_PER_MICRON } from "./rules";

const microns = (lambda: number): string => ((lambda * LAMBDA) / UNITS_PER_MICRON).toFixed(3);
const squareMicrons = (area: number): string =>
  (area * (LAMBDA / UNITS_PER_MICRON) ** 2).toFixed(4);
const rect = (box: Box): string => `RECT ${box.map(microns).join(" ")} ;`;

function block(head: string, lines: readonly string[], end: string): string[] {
  return [head, ...lines.map((line) => `  ${line}`), `END ${end}`.trimEnd()];
}

function metal(name: string, index: number): string[] {
  const { pitch, metalWidth, metalSpacing, wideMetal, wideSpacing } = RULES;
  const lines = [
    "TYPE ROUTING ;",
    `DIRECTION ${index % 2 ? "VERTICAL" : "HORIZONTAL"} ;`,
    `PITCH ${microns(pitch)} ;`,
    `OFFSET ${microns(pitch / 2)} ;`,
    `WIDTH ${microns(metalWidth)} ;`,
    "SPACINGTABLE PARALLELRUNLENGTH 0",
    `  WIDTH 0 ${microns(metalSpacing)}`,
    `  WIDTH ${microns(wideMetal)} ${microns(wideSpacing)} ;`,
    `AREA ${squareMicrons(RULES.leastArea)} ;`,
    `MINENCLOSEDAREA ${squareMicrons(RULES.leastHole)} ;`,
    `THICKNESS ${microns(RULES.thickness)} ;`,
    "RESISTANCE RPERSQ 0.12 ;",
    "CAPACITANCE CPERSQDIST 0.00002 ;",
    "EDGECAPACITANCE 0.00004 ;",
    "ANTENNADIFFSIDEAREARATIO PWL ( ( 0 400 ) ( 0.01 400 ) ( 0.02 3000 ) ( 20 12000 ) ) ;",
  ];
  return block(`LAYER ${name}`, lines, name);
}

function cutLayer(name: string): string[] {
  const enclosure = microns(RULES.enclosure);
  const lines = [
    "TYPE CUT ;",
    `WIDTH ${microns(RULES.cut)} ;`,
    `SPACING ${microns(RULES.cutSpacing)} ;`,
    `ENCLOSURE ${enclosure} ${enclosure} ;`,
    "RESISTANCE 5 ;",
  ];
  return block(`LAYER ${name}`, lines, name);
}

function via(cut: string, index: number): string[] {
  const on = (layer = "", half: number): string[] => [
    `LAYER ${layer} ;`,
    rect([-half, -half, half, half]),
  ];
  const pad = RULES.cut / 2 + RULES.enclosure;
  const lines = [
    ...on(METALS[index], pad),
    ...on(cut, RULES.cut / 2),
    ...on(METALS[index + 1], pad),
  ];
  const name = `M${index + 1}M${index + 2}`;
  return block(`VIA ${name} DEFAULT`, lines, name);
}

const onPinLayer = (boxes: readonly Box[]): string[] => [
  `LAYER ${METALS[0]} ;`,
  ...boxes.map(rect),
];

function pin({ name, kind, boxes, gateUm2, diffusionUm2 }: CellPin): string[] {
  const isSignal = kind === "input" || kind === "output";
  const lines = [
    `DIRECTION ${isSignal ? kind.toUpperCase() : "INOUT"} ;`,
    `USE ${isSignal ? "SIGNAL" : kind.toUpperCase()} ;`,
    ...(gateUm2 > 0 ? [`ANTENNAGATEAREA ${gateUm2.toFixed(4)} ;`] : []),
    ...(diffusionUm2 > 0 ? [`ANTENNADIFFAREA ${diffusionUm2.toFixed(4)} ;`] : []),
    ...block("PORT", onPinLayer(boxes), ""),
  ];
  return block(`PIN ${name}`, lines, name);
}

const size = (sites: number): string =>
  `SIZE ${microns(sites * RULES.pitch)} BY ${microns(RULES.rowHeight)} ;`;

function macro({ name, subclass, sites, pins, inner }: CellPlan): string[] {
  const lines = [
    `CLASS ${`CORE ${subclass}`.trimEnd()} ;`,
    "ORIGIN 0 0 ;",
    size(sites),
    "SYMMETRY X Y ;",
    `SITE ${SITE} ;`,
    ...pins.flatMap(pin),
    ...(inner.length > 0 ? block("OBS", onPinLayer(inner), "") : []),
  ];
  return block(`MACRO ${name}`, lines, name);
}

/** The layers, vias and cells of the built-in technology, as one LEF file. */
export function lefOfPlans(cells: readonly CellPlan[]): string {
  const layers = METALS.flatMap((name, index) => {
    const cut = CUTS[index];
    return [...metal(name, index), ...(cut ? cutLayer(cut) : [])];
  });
  return [
    "# Lateen's built-in technology. It describes no real process and cannot be manufactured.",
    "VERSION 5.8 ;",
    'BUSBITCHARS "[]" ;',
    'DIVIDERCHAR "/" ;',
    ...block("UNITS", [`DATABASE MICRONS ${UNITS_PER_MICRON} ;`], "UNITS"),
    `MANUFACTURINGGRID ${microns(0.5)} ;`,
    ...block(`SITE ${SITE}`, ["CLASS CORE ;", "SYMMETRY Y ;", size(1)], SITE),
    ...layers,
    ...CUTS.flatMap(via),
    ...cells.flatMap(macro),
    "END LIBRARY\n",
  ].join("\n");
}
