import { SKY130_DOWNLOAD } from "@lateen/layout";
import { formatBytes } from "@lateen/project";
import { CloudDownload } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { isCancellation, type Progress } from "../../../rpc";
import { Banner, Button, Dialog, Field, ProgressBar, TextInput, errorMessage } from "../../../ui";
import { downloadSky130 } from "./store";

const TOTAL_BYTES = SKY130_DOWNLOAD.files.reduce((sum, { bytes }) => sum + bytes, 0);

function hostOf(address: string): string | undefined {
  return /^https?:\/\//.test(address) && URL.canParse(address) ? new URL(address).host : undefined;
}

/** Nothing is asked of any server until its button is pressed. */
export function DownloadDialog({ onClose }: { onClose(): void }): ReactNode {
  const [address, setAddress] = useState(SKY130_DOWNLOAD.address);
  const [progress, setProgress] = useState<Progress>();
  const [fault, setFault] = useState<string>();
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);
  const host = hostOf(address);

  async function start(): Promise<void> {
    const { signal } = (controller.current = new AbortController());
    setFault(undefined);
    setProgress({});
    try {
      await downloadSky130(address, { signal, onProgress: setProgress });
      onClose();
    } catch (error) {
      if (!signal.aborted && !isCancellation(error)) setFault(errorMessage(error));
    } finally {
      setProgress(undefined);
    }
  }

  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" icon={CloudDownload} disabled={!host || !!progress} onClick={start}>
        Download {formatBytes(TOTAL_BYTES)}
      </Button>
    </>
  );
  return (
    <Dialog
      title="Download sky130?"
      description="SkyWater’s open 130 nm process, which Tiny Tapeout and Caravel use."
      onClose={onClose}
      actions={actions}
    >
      <p className="layout-prose">
        Lateen will fetch four files, under the Apache 2.0 licence, from{" "}
        <strong>{host ?? "the address below"}</strong>. That server sees the request, and nothing of
        your project. Each file is checked against a pinned hash and kept in this browser, for
        layout, synthesis and timing.
      </p>
      <details className="layout-mirror">
        <summary>Use a mirror</summary>
        <Field label="Address" error={host ? undefined : "It must start with http:// or https://"}>
          <TextInput
            mono
            value={address}
            disabled={!!progress}
            onChange={({ target }) => setAddress(target.value.trim())}
          />
        </Field>
      </details>
      {progress && (
        <div className="layout-download">
          <ProgressBar label="Downloading sky130" fraction={progress.fraction} />
          <span className="muted mono truncate">{progress.message}</span>
        </div>
      )}
      {fault && (
        <Banner tone="danger">
          <span className="layout-fault">{fault}</span>
        </Banner>
      )}
    </Dialog>
  );
}
