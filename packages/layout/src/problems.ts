/** Why a design cannot be laid out. Lengths arrive in µm, already rounded. */
import { DesignError, problemCatalogue, type Diagnostic } from "@lateen/netlist";

export const layoutProblem = problemCatalogue({
  "layout-no-abstract": ({ type, gate }: { type: string; gate: string }) => ({
    message: `${gate} is a ${type}, which the technology's LEF does not have`,
    fix: "map the design to this technology's library, or add the cell's LEF and GDS to the PDK",
  }),
  "layout-no-pin": ({ type, pin, gate }: { type: string; pin: string; gate: string }) => ({
    message: `${gate} connects the pin ${pin}, which ${type} does not have in the technology's LEF`,
    fix: "use the Liberty and LEF files of one release of the library",
  }),
  "layout-no-tie": ({ place }: { place: string }) => ({
    message: `${place} is a constant, and the library has neither a tie cell nor a buffer to drive it`,
    fix: "use a library that has tie cells",
  }),
  "layout-undriven": ({ net, pin }: { net: string; pin: string }) => ({
    message: `nothing drives ${net}, so the input ${pin} would float`,
    fix: "drive it, or tie it to 0 or 1",
  }),
  "layout-open-input": ({ pin }: { pin: string }) => ({
    message: `the input ${pin} is not connected, and would float`,
    fix: "drive it, or tie it to 0 or 1",
  }),
  "layout-technology": ({ lack }: { lack: string }) => ({
    message: `the technology has no ${lack}`,
  }),
  "layout-setting": ({ name, wanted, value }: { name: string; wanted: string; value: string }) => ({
    message: `the layout setting ${name} must be ${wanted}, not ${value}`,
  }),
  "layout-unknown-setting": ({ name, known }: { name: string; known: string }) => ({
    message: `there is no layout setting named ${name}`,
    fix: `choose from ${known}`,
  }),
  "layout-settings-file": ({ cause }: { cause: string }) => ({
    message: `these layout settings cannot be read: ${cause}`,
    fix: 'write them as JSON, such as { "version": 1, "density": 0.6 }',
  }),
  "layout-unused-outputs": ({ count, first }: { count: number; first: string }) => ({
    severity: "warning",
    message: `the design has no port for ${count} of the template's outputs, such as ${first}, so they float`,
    fix: "declare them, and drive them with 0",
  }),
  "layout-no-period": () => ({
    severity: "warning",
    message: "no clock period is given, so hold is checked but setup is not",
    fix: "give a period, or constraints",
  }),
  "layout-not-manufacturable": ({ process }: { process: string }) => ({
    severity: "warning",
    message: `${process} is not described as a real process, so this layout cannot be manufactured`,
    fix: "for a chip, use sky130 or IHP sg13g2, or describe the process in lateen-process.json",
  }),
  "layout-die-size": ({ die, least }: { die: string; least: string }) => ({
    message: `a die of ${die} µm has no room for a row of cells between two supply straps`,
    fix: `make it at least ${least} µm`,
  }),
  "layout-too-large": ({ die, mostMm2 }: { die: string; mostMm2: number }) => ({
    message: `a die of ${die} µm is over the ${mostMm2} mm² that can be routed in this technology`,
    fix: "choose a smaller die, or a higher utilisation",
  }),
  "layout-too-full": (args: { neededUm2: number; freeUm2: number; die: string }) => ({
    message: `the cells need ${args.neededUm2} µm², which is ${Math.round((100 * args.neededUm2) / args.freeUm2)}% of the ${args.freeUm2} µm² that the rows have free`,
    fix: `use a die of about ${args.die} µm, or make the design smaller`,
  }),
  "layout-no-room": (args: { cell: string; type: string; sites: number; die: string }) => ({
    message: `no row has ${args.sites} sites left for ${args.cell}, a ${args.type}`,
    fix: `use a die of about ${args.die} µm, or make the design smaller`,
  }),
  "layout-unplaced-block": ({ cell, type }: { cell: string; type: string }) => ({
    message: `${cell} is a ${type}, which is taller than a row and so is not placed automatically`,
    fix: "give it a fixed place",
  }),
  "layout-port-not-in-template": ({ port, pins }: { port: string; pins: string }) => ({
    message: `the template has no pin for the port ${port}`,
    fix: `name the ports as the template does: ${pins}`,
  }),
  "layout-no-tile": ({
    tile,
    process,
    known,
  }: {
    tile: string;
    process: string;
    known: string;
  }) => ({
    message: `Tiny Tapeout has no ${tile} tile for ${process}`,
    fix: known ? `choose from ${known}` : "give the die's size, or a DEF template",
  }),
  "layout-too-many-ports": ({
    ports,
    slots,
    die,
  }: {
    ports: number;
    slots: number;
    die: string;
  }) => ({
    message: `the die's edge has room for ${slots} pins, and the design has ${ports}`,
    fix: `use a die of about ${die} µm`,
  }),
  "layout-no-access": (args: { pin: string; x: number; y: number }) => ({
    message: `no wire can reach ${args.pin} at (${args.x}, ${args.y}) µm without breaking a rule`,
    fix: "allow more routing layers, or move what covers the pin",
  }),
  "layout-congested": (args: {
    nets: number;
    first: string;
    x: number;
    y: number;
    layer: string;
    percent: number;
    die: string;
    /** The next layer up, or nothing. */
    higher: string;
  }) => ({
    message: `${args.nets} nets could not be routed apart, among them ${args.first}; most meet on ${args.layer} near (${args.x}, ${args.y}) µm, where wires need ${args.percent}% of the tracks`,
    fix: `use a die of about ${args.die} µm${args.higher && `, or set topLayer to ${args.higher} if the shuttle allows it`}`,
  }),
  "layout-antenna": (args: { net: string; die: string; layer: string; x: number; y: number }) => ({
    message: `${args.net} has too much ${args.layer} for its gates near (${args.x}, ${args.y}) µm, and neither a hop nor a diode cured it`,
    fix: `use a die of about ${args.die} µm, which leaves room for diodes`,
  }),
});

/** Stops the run. */
export function refuse(problem: Diagnostic): never {
  throw new DesignError([problem]);
}
