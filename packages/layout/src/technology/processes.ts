/** The processes that Lateen has descriptions of. */
import { SG13G2_CAPACITANCES, SKY130_CAPACITANCES } from "./capacitances";
import type { GdsLayer, Process, ProcessLayer, SideCapacitance } from "./process";
import type { Lef } from "./technology";

/** `[layer, ohms a µm, fF a µm]` with the datatypes of drawing, pin and label. */
function metals(
  datatypes: readonly [number, number, number],
  table: Record<string, readonly [number, number, number]>,
  capacitances: Record<string, SideCapacitance>,
): Record<string, ProcessLayer> {
  const entries = Object.entries(table).map(([name, [layer, ohmsPerUm, ffPerUm]]) => {
    const on = (purpose: 0 | 1 | 2): GdsLayer => [layer, datatypes[purpose]];
    const pfPerUm = ffPerUm / 1000;
    const [drawing, pin, label, capacitance] = [on(0), on(1), on(2), capacitances[name]];
    return [name, { drawing, pin, label, ohmsPerUm, pfPerUm, capacitance }] as const;
  });
  return Object.fromEntries(entries);
}

function cuts(datatype: number, table: Record<string, number>): Record<string, ProcessLayer> {
  return Object.fromEntries(
    Object.entries(table).map(([name, layer]) => [name, { drawing: [layer, datatype] }]),
  );
}

const prefixed = (prefix: string, names: string): string[] =>
  names.split(" ").map((name) => prefix + name);

const HD = "sky130_fd_sc_hd__";

export const SKY130: Process = {
  name: "sky130",
  isManufacturable: true,
  site: "unithd",
  power: "VPWR",
  ground: "VGND",
  layers: {
    ...metals(
      [20, 16, 5],
      {
        li1: [67, 72, 0.15],
        met1: [68, 1.21, 0.172],
        met2: [69, 1.22, 0.136],
        met3: [70, 0.166, 0.215],
        met4: [71, 0.168, 0.148],
        met5: [72, 0.018, 0.154],
      },
      SKY130_CAPACITANCES,
    ),
    ...cuts(44, { licon: 66, mcon: 67, via: 68, via2: 69, via3: 70, via4: 71 }),
    nwell: { drawing: [64, 20] },
  },
  boundary: [235, 4],
  cells: {
    tap: { name: `${HD}tapvpwrvgnd_1`, pitchUm: 25.76, reachUm: 15 },
    endCap: `${HD}decap_3`,
    fillers: prefixed(HD, "decap_8 decap_6 decap_4 decap_3 fill_2 fill_1"),
    diode: `${HD}diode_2`,
    clockBuffers: prefixed(HD, "clkbuf_2 clkbuf_4 clkbuf_8 clkbuf_16"),
    delays: prefixed(HD, "dlygate4sd1_1 dlygate4sd3_1"),
    avoided: prefixed(HD, "lpflow_* probe* macro_sparecell clkdlybuf* dlygate* dlymetal* sd* sed*"),
  },
  settings: {
    bottomLayer: "met1",
    topLayer: "met4",
    strapLayer: "met4",
    strapWidthUm: 1.6,
    strapPitchUm: 38.64,
  },
};

const IHP = "sg13g2_";

export const SG13G2: Process = {
  name: "sg13g2",
  isManufacturable: true,
  site: "CoreSite",
  power: "VPWR",
  ground: "VGND",
  layers: {
    ...metals(
      [0, 2, 25],
      {
        Metal1: [8, 0.84, 0.15],
        Metal2: [10, 0.52, 0.17],
        Metal3: [30, 0.52, 0.17],
        Metal4: [50, 0.52, 0.17],
        Metal5: [67, 0.52, 0.15],
        TopMetal1: [126, 0.013, 0.12],
        TopMetal2: [134, 0.007, 0.1],
      },
      SG13G2_CAPACITANCES,
    ),
    ...cuts(0, { Cont: 6, Via1: 19, Via2: 29, Via3: 49, Via4: 66, TopVia1: 125, TopVia2: 133 }),
  },
  boundary: [189, 4],
  cells: {
    fillers: prefixed(IHP, "decap_8 decap_4 fill_2 fill_1"),
    diode: `${IHP}antennanp`,
    clockBuffers: prefixed(IHP, "buf_2 buf_4 buf_8 buf_16"),
    delays: prefixed(IHP, "dlygate4sd1_1 dlygate4sd2_1 dlygate4sd3_1"),
    avoided: prefixed(IHP, "dlygate* sighold sdf* slgcp*"),
  },
  settings: {
    bottomLayer: "Metal2",
    topLayer: "Metal5",
    strapLayer: "TopMetal1",
    strapWidthUm: 2.2,
    strapPitchUm: 38.4,
    mostSlewNs: 1,
  },
};

/** The description that fits these LEF files, if Lateen has one. */
export function knownProcess({ sites, macros }: Lef): Process | undefined {
  return [SKY130, SG13G2].find(
    ({ site, cells }) => sites.has(site) && cells.fillers.some((name) => macros.has(name)),
  );
}
