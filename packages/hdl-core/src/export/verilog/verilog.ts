import { at, type Netlist } from "@lateen/netlist";
import { withFloatingOutputsAsPads } from "../floating";
import { blackBoxModules, childrenFirst, scopeContents } from "../hierarchy";
import { Namespace } from "../namespace";
import type { VerilogExportOptions } from "../options";
import { withResetsAtPowerUp } from "../power-up";
import { analyse } from "./analysis";
import type { FileContext } from "./context";
import { CPP_KEYWORDS } from "./keywords";
import { ModuleWriter } from "./module";
import { Prelude } from "./prelude";
import { identifier, spell } from "./syntax";

const innerName = (module: string): string => (CPP_KEYWORDS.has(module) ? `${module}_` : module);

/** The design as one file of Verilog-2005, the top module last. */
export function toVerilog(given: Netlist, options: VerilogExportOptions = {}): string {
  const netlist = withFloatingOutputsAsPads(withResetsAtPowerUp(given));
  const file: FileContext = {
    netlist,
    options,
    analysis: analyse(netlist),
    contents: scopeContents(netlist),
    prelude: new Prelude(options.simulationGuards ?? true),
    moduleNames: new Map(),
    portNames: new Map(),
  };
  if (file.analysis.hasWordLoop) file.prelude.waive("UNOPTFLAT");
  const names = new Namespace(spell);
  for (const name of blackBoxModules(netlist)) names.claim(name);
  const topName = identifier(names.claim(options.name ?? at(netlist.scopes, 0).module));

  // Instances of one component whose text comes out the same share a module.
  const written = new Map<string, string>();
  const modules: string[] = [];
  for (const scope of childrenFirst(file.contents)) {
    const { module } = at(netlist.scopes, scope);
    const text = new ModuleWriter(file, scope).write();
    let name = scope === 0 ? undefined : written.get(module + text);
    if (name === undefined) {
      name = scope === 0 ? topName : identifier(names.claim(innerName(module)));
      written.set(module + text, name);
      modules.push(`module ${name}${text}`);
    }
    file.moduleNames.set(scope, name);
  }
  return file.prelude.around(modules);
}
