import type { Netlist } from "@lateen/netlist";
import { findExportFormat, type ExportChoices } from "@lateen/session";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "../yosys/load-progress";

interface Request {
  readonly netlist: Netlist;
  readonly format: string;
  readonly choices: ExportChoices;
}

export interface Written {
  readonly contents: Blob;
  /** The first lines of a text; nothing for a binary format. */
  readonly preview: string | undefined;
  readonly isPreviewCut: boolean;
}

const PREVIEW_LENGTH = 1_000_000;

const handlers = {
  async write({ netlist, format, choices }: Request, context: CallContext): Promise<Written> {
    const onLoad = loadReporter(context);
    const output = await findExportFormat(format)?.write(netlist, choices, { onLoad });
    if (output === undefined) throw new Error(`there is no format ${format}`);
    const contents = new Blob([output as BlobPart]);
    if (typeof output !== "string") return { contents, preview: undefined, isPreviewCut: false };
    const isPreviewCut = output.length > PREVIEW_LENGTH;
    const preview = isPreviewCut
      ? output.slice(0, output.lastIndexOf("\n", PREVIEW_LENGTH) + 1)
      : output;
    return { contents, preview, isPreviewCut };
  },
};

export type ExportCalls = typeof handlers;
keepFetchesOffline();
serveWorker(handlers);
