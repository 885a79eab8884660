import { at, netPath, type Netlist } from "@lateen/netlist";
import { Minus, Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Checkbox, IconButton, Spacer, Toolbar } from "../../ui";
import { growCone } from "./api";
import { UNFOCUSED, useSchematic } from "./state";

const MAX_SHOWN_STEPS = 999;

/** Says which cone or path is in view, and lets it grow, shrink or go. */
export function FocusBar({ netlist }: { netlist: Netlist }): ReactNode {
  const { cones, lit, litAlone } = useSchematic();
  const leave = (
    <IconButton
      icon={X}
      label="Back to the whole module"
      onClick={() => useSchematic.setState(UNFOCUSED)}
    />
  );
  if (lit) {
    return (
      <Toolbar label="Path">
        <span className="schematic-focus truncate">{lit.label}</span>
        <Spacer />
        <Checkbox
          label="Only this path"
          checked={litAlone}
          onChange={(alone) => useSchematic.setState({ litAlone: alone })}
        />
        {leave}
      </Toolbar>
    );
  }
  if (cones.length === 0) return null;
  const cone = at(cones, 0);
  const stepper = (direction: "back" | "forward", label: string): ReactNode => {
    const isWhole = cone[direction] > MAX_SHOWN_STEPS;
    const shrink = (): void => growCone(cone.net, direction, isWhole ? 1 - cone[direction] : -1);
    return (
      <span className="schematic-stepper">
        <span className="muted">{label}</span>
        <IconButton
          icon={Minus}
          label={`Shrink the ${label} cone`}
          disabled={cone[direction] === 0}
          onClick={shrink}
        />
        {isWhole ? "all" : cone[direction]}
        <IconButton
          icon={Plus}
          label={`Grow the ${label} cone`}
          disabled={isWhole}
          onClick={() => growCone(cone.net, direction)}
        />
      </span>
    );
  };
  return (
    <Toolbar label="Cone">
      <span className="schematic-focus truncate">
        Cone of <span className="mono">{netPath(netlist, cone.net)}</span>
      </span>
      <Spacer />
      {stepper("back", "fan-in")}
      {stepper("forward", "fan-out")}
      {leave}
    </Toolbar>
  );
}
