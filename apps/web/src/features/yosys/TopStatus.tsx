import { isHdlSource, projectFiles } from "@lateen/session";
import { FileCode2 } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { Button, Tooltip } from "../../ui";

/** The open project's Verilog, RTLIL, BLIF and Yosys JSON files. */
export function useHdlSources(): string[] {
  const files = useProject(({ project }) => project.files);
  return useMemo(() => {
    const source = projectFiles(files);
    return source.paths.filter((path) => isHdlSource(path, source));
  }, [files]);
}

/** The way to the Verilog panel, in a project that has any. */
export function TopStatus(): ReactNode {
  if (useHdlSources().length === 0) return null;
  return (
    <Tooltip content="Top module, parameters and defines">
      <Button variant="ghost" icon={FileCode2} onClick={() => showPanel("verilog")}>
        Verilog settings
      </Button>
    </Tooltip>
  );
}
