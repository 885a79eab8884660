import { plugsOf, portsOfNetlist, type Caravel } from "@lateen/caravel-model";
import { elaborate } from "@lateen/hdl-core";
import { at, linkInstances, type Netlist } from "@lateen/netlist";
import type { Workspace } from "@lateen/session";
import { modeWords, type CaravelSetup } from "./setup";

/** The harness depends only on the project's ports, so an edit seldom has to elaborate it again. */
let last: { readonly key: string; readonly harness: Netlist } | undefined;

/** Only a top may have `inout` ports. Inside the harness they are analog or supplies, and read 0. */
function withoutInouts(design: Netlist): Netlist {
  const top = at(design.scopes, 0);
  const ports = top.ports.map((port) =>
    port.direction === "inout" ? { ...port, direction: "input" as const } : port,
  );
  return { ...design, scopes: design.scopes.with(0, { ...top, ports }) };
}

/** A design, from either language, inside the chip. Throws `DesignError` if its ports do not fit. */
export async function inHarness(
  workspace: Workspace,
  design: Netlist,
  setup: CaravelSetup,
): Promise<Netlist> {
  const { chip, dll } = setup;
  const plugs = plugsOf(chip, at(design.scopes, 0).module, portsOfNetlist(design));
  const ports = plugs.map(({ port }) => port.name);
  const options = {
    chip,
    dll,
    userProjectId: Number(setup.userProjectId),
    userDefines: modeWords(setup.userDefines),
  };
  const key = JSON.stringify([ports, options]);
  if (last?.key !== key) {
    // From the workspace, whose copy has the source text that names its signals.
    const library = (await workspace.importModule("lateen/caravel")) as { Caravel: typeof Caravel };
    last = {
      key,
      harness: elaborate(library.Caravel({ module: "project", ports }, options)).netlist,
    };
  }
  const slot = last.harness.cells.find((cell) => cell.kind === "instance");
  return linkInstances(last.harness, (instance) =>
    instance === slot ? withoutInouts(design) : undefined,
  );
}
