import { formatBytes } from "@lateen/project";
import { EXPORT_FORMATS } from "@lateen/session";
import { Binary, CircleAlert, Copy, Download, FileOutput, SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import { useDesign } from "../../stores/design";
import {
  Banner,
  Button,
  CodeView,
  EmptyState,
  IconButton,
  Popover,
  Select,
  Spacer,
  Spinner,
  Toolbar,
  copyText,
  download,
} from "../../ui";
import "./export.css";
import { ExportOptions } from "./ExportOptions";
import { chosenFormat } from "./generate";
import { exportSettings } from "./settings";
import { useExport } from "./useExport";

const FORMAT_OPTIONS = EXPORT_FORMATS.map(({ id, title }) => ({ value: id, label: title }));

function Preview({ file, error, isBusy, retry }: ReturnType<typeof useExport>): ReactNode {
  if (file?.preview !== undefined) {
    return (
      <>
        {file.isPreviewCut && (
          <Banner>This is the first megabyte. Copy and Download give the whole file.</Banner>
        )}
        <CodeView label="Exported text" text={file.preview} fileName={file.name} />
      </>
    );
  }
  if (isBusy) return <EmptyState icon={FileOutput} title="Exporting…" />;
  if (file)
    return (
      <EmptyState icon={Binary} title="This format is binary">
        It has no preview, but you can download it.
      </EmptyState>
    );
  const again = <Button onClick={retry}>Try again</Button>;
  if (error === undefined)
    return <EmptyState icon={FileOutput} title="The export was cancelled" action={again} />;
  return (
    <EmptyState icon={CircleAlert} title="The export failed" action={again}>
      <pre className="export-error" role="alert">
        {error}
      </pre>
    </EmptyState>
  );
}

export default function ExportPanel(): ReactNode {
  const netlist = useDesign((design) => design.topNetlist);
  const settings = exportSettings.use();
  const outcome = useExport(netlist, settings);
  if (!netlist) {
    return (
      <EmptyState icon={FileOutput} title="Nothing to export yet">
        The design appears here as Verilog and other formats once it builds.
      </EmptyState>
    );
  }
  const format = chosenFormat(settings);
  const ready = outcome.isBusy ? undefined : outcome.file;
  return (
    <>
      <Toolbar label="Export">
        <Select
          label="Format"
          value={format.id}
          options={FORMAT_OPTIONS}
          onChange={(id) => exportSettings.set({ ...settings, format: id })}
        />
        <Popover
          label="Export options"
          trigger={
            <Button variant="ghost" icon={SlidersHorizontal}>
              Options
            </Button>
          }
        >
          <ExportOptions format={format} ownName={netlist.scopes[0]?.module ?? ""} />
        </Popover>
        <Spacer />
        {outcome.isBusy && <Spinner label="Exporting" />}
        <IconButton
          icon={Copy}
          label="Copy"
          disabled={ready?.preview === undefined}
          onClick={() =>
            void ready?.contents.text().then((text) => copyText(text, `Copied ${ready.name}`))
          }
        />
        <Button
          variant="primary"
          icon={Download}
          disabled={!ready}
          onClick={() => ready && download(ready.name, ready.contents)}
        >
          Download
        </Button>
      </Toolbar>
      <Preview {...outcome} />
      <div className="export-summary muted">
        <span className="truncate" title={format.description}>
          {format.description}
        </span>
        {ready && (
          <span className="mono">{`${ready.name} · ${formatBytes(ready.contents.size)}`}</span>
        )}
      </div>
    </>
  );
}
