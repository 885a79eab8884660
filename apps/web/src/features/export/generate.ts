import type { Netlist } from "@lateen/netlist";
import { EXPORT_FORMATS, findExportFormat, type ExportFormat } from "@lateen/session";
import { workerClient } from "../../rpc";
import { useDesign } from "../../stores/design";
import { runJob } from "../../stores/jobs";
import { download } from "../../ui";
import type { ExportCalls, Written } from "./export.worker";
import { exportSettings, type ExportSettings } from "./settings";

export interface ExportedFile extends Written {
  readonly name: string;
}

const worker = workerClient<ExportCalls>(
  () => new Worker(new URL("./export.worker.ts", import.meta.url), { type: "module" }),
  { cancel: "terminate" },
);

export function chosenFormat(settings: ExportSettings): ExportFormat {
  return findExportFormat(settings.format) ?? EXPORT_FORMATS[0];
}

export async function generate(
  netlist: Netlist,
  settings: ExportSettings,
  signal?: AbortSignal,
): Promise<ExportedFile> {
  const format = chosenFormat(settings);
  const choices = {
    ...format.switches,
    ...settings.switches[format.id],
    name: settings.name || undefined,
  };
  const written = await runJob(
    `Exporting ${format.title}`,
    (job) => worker.call("write", { netlist, format: format.id, choices }, job),
    signal,
  );
  const stem = (choices.name ?? netlist.scopes[0]?.module ?? "top").replace(/[^\w-]/g, "_");
  return { ...written, name: `${stem}.${format.extensions[0]}` };
}

export async function downloadVerilog(): Promise<void> {
  const { topNetlist } = useDesign.getState();
  if (!topNetlist) return;
  const file = await generate(topNetlist, { ...exportSettings.get(), format: "verilog" });
  download(file.name, file.contents);
}
