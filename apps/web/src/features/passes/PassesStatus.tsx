import { Replace } from "lucide-react";
import type { ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { Button, Tooltip } from "../../ui";

/** Says that what is on show may not be the design as written. */
export function PassesStatus(): ReactNode {
  const count = useProject(
    ({ project }) => project.top.passes?.filter((pass) => !pass.disabled).length,
  );
  if (!count) return null;
  return (
    <Tooltip content="The top design goes through netlist passes">
      <Button variant="ghost" icon={Replace} onClick={() => showPanel("passes")}>
        {count === 1 ? "1 pass" : `${count} passes`}
      </Button>
    </Tooltip>
  );
}
