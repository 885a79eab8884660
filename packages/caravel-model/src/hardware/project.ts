import {
  component,
  elaborate,
  isData,
  isDesign,
  type Design,
  type Module,
  type Value,
  type ValueLike,
} from "@lateen/hdl-core";
import { at, netName, topPorts, type Netlist } from "@lateen/netlist";
import { digitalPads, type Chip } from "../spec/pads";
import {
  plugsOf,
  restingValue,
  WRAPPER_NAMES,
  wrapperPorts,
  type Plug,
  type ProjectPort,
} from "../spec/wrapper";
import { wrapperInterface, type WrapperSignals } from "./interfaces";

/** A Verilog module of the project, as the user project. */
export interface VerilogProject {
  readonly module: string;
  readonly parameters?: Readonly<Record<string, string | number | bigint | boolean>> | undefined;
  /** The wrapper's ports that it has. By default all the digital ones. */
  readonly ports?: readonly string[] | undefined;
}

/** A design whose ports are named as the wrapper's, or a Verilog module or just its name. */
export type UserProject = Design | VerilogProject | string;

export function portsOfNetlist(netlist: Netlist): ProjectPort[] {
  return topPorts(netlist).map(({ direction, net }) => {
    const { width, src } = at(netlist.nets, net);
    return { name: netName(netlist, net), direction, width, src };
  });
}

function verilogPlugs(chip: Chip, { module, ports }: VerilogProject): Plug[] {
  const sockets = wrapperPorts(chip);
  const digital = sockets.filter(
    ({ direction, name }) => direction !== "inout" && name !== "io_in_3v3",
  );
  const describe = (name: string): ProjectPort =>
    sockets.find((socket) => socket.name === name) ?? { name, direction: "input", width: 1 };
  return plugsOf(chip, module, ports?.map(describe) ?? digital);
}

/** A design's ports by name, nested keys joined as the language joins them. */
export function flatten(ports: unknown, name = ""): [string, Value][] {
  if (isData(ports)) return [[name, ports as Value]];
  const isRecord = Array.isArray(ports) || (ports as object | null)?.constructor === Object;
  const members = isRecord ? Object.entries(ports as object) : [];
  return members.flatMap(([key, member]) => flatten(member, name ? `${name}_${key}` : key));
}

type Sources = readonly (readonly [port: string, value: ValueLike])[];

function addDesign(m: Module, design: Design, sources: Sources): Map<string, Value> {
  const ports = new Map(flatten(m.add(design, { name: "project", domain: "wishbone" })));
  for (const [name, value] of sources) {
    const port = ports.get(name);
    if (port) m.comb(port, value);
  }
  return ports;
}

function addVerilog(
  m: Module,
  project: VerilogProject,
  sources: Sources,
  plugs: readonly Plug[],
): Map<string, Value> {
  const outputs = plugs
    .filter(({ to }) => to.direction === "output")
    .map(({ to }) => [to.name, to.width] as const);
  const { module, parameters = {} } = project;
  const options = {
    name: "project",
    parameters,
    inputs: Object.fromEntries(sources),
    outputs: Object.fromEntries(outputs),
  };
  return new Map(Object.entries(m.instance(module, options)));
}

/** `user_project_wrapper` around a project, which need have only the ports that it uses. */
export function wrapProject(chip: Chip, given: UserProject): Design<WrapperSignals> {
  const project = typeof given === "string" ? { module: given } : given;
  const isVerilog = (thing: object): thing is VerilogProject =>
    !isDesign(thing) && "module" in thing;
  const plugs = isVerilog(project)
    ? verilogPlugs(chip, project)
    : plugsOf(chip, project.name, portsOfNetlist(elaborate(project).netlist));

  return component(WRAPPER_NAMES[chip], (m) => {
    const wrapper = m.port(wrapperInterface(digitalPads(chip).length));
    const sockets = new Map(flatten({ ...wrapper, io_in_3v3: wrapper.io_in }));
    m.domain("wishbone", { clock: wrapper.wb_clk_i, reset: wrapper.wb_rst_i });

    const sources: Sources = plugs
      .filter(({ to }) => to.direction !== "output")
      .map(({ port, to, inverted }) => {
        const source = sockets.get(to.name);
        return [port.name, (inverted ? source?.not() : source) ?? 0];
      });
    const ports = isVerilog(project)
      ? addVerilog(m, project, sources, plugs)
      : addDesign(m, project, sources);
    for (const socket of wrapperPorts(chip)) {
      const output = socket.direction === "output" && sockets.get(socket.name);
      if (output) m.comb(output, ports.get(socket.name) ?? restingValue(socket));
    }
    return wrapper;
  })();
}
