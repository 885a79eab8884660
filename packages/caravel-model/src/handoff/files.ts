import { toVerilog } from "@lateen/hdl-core";
import { at, type Netlist } from "@lateen/netlist";
import { portsOfNetlist } from "../hardware/project";
import { projectUsage } from "../inspect/usage";
import { plugsOf, WRAPPER_NAMES } from "../spec/wrapper";
import { planStartUp, writeStartUpC, type StartUpRequest } from "./set-up";
import { writeUserDefines } from "./user-defines";
import { withSupplies, writeWrapper } from "./wrapper";

/** A plain identifier, which is no keyword and no module of the harness. */
function moduleName(design: Netlist): string {
  const name = at(design.scopes, 0).module.replace(/\W/g, "_").slice(0, 60);
  if (/^user_(defines|\w*project_wrapper)$/.test(name)) return "user_design";
  return name.startsWith("user_") ? name : `user_${name}`;
}

/** The files of a Caravel user project, by path. Throws `DesignError` if the design does not fit. */
export function handOffFiles(design: Netlist, request: StartUpRequest): Record<string, string> {
  const { chip, userDefines } = request;
  const name = moduleName(design);
  const plugs = plugsOf(chip, at(design.scopes, 0).module, portsOfNetlist(design));
  const sources = {
    [`verilog/rtl/${WRAPPER_NAMES[chip]}.v`]: writeWrapper(chip, name, plugs),
    [`verilog/rtl/${name}.v`]: withSupplies(
      toVerilog(design, { name, checks: false }),
      name,
      plugs,
    ),
  };
  const includes = Object.keys(sources).map(
    (path) => `-v $(USER_PROJECT_VERILOG)/${path.slice("verilog/".length)}\n`,
  );
  return {
    ...sources,
    "verilog/rtl/user_defines.v": writeUserDefines(userDefines),
    "verilog/dv/set_up_pads/set_up_pads.c": writeStartUpC(
      planStartUp(request, projectUsage(design, chip)),
    ),
    "verilog/includes/includes.rtl.caravel_user_project": includes.join(""),
  };
}
