import {
  importHdl,
  listModules,
  runConsoleLine,
  type ConsoleRequest,
  type HdlRequest,
  type HdlSources,
  type RunListeners,
} from "@lateen/yosys";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "./load-progress";

keepFetchesOffline();

/** The log can come at many thousands of lines a second. */
const LOG_EVERY_MS = 100;

/** Runs `work`, reporting the download and passing the log on as `data`. */
async function reporting<T>(
  context: CallContext,
  work: (listeners: RunListeners) => Promise<T>,
): Promise<T> {
  let [log, sentAt] = ["", 0];
  const flush = (): void => {
    if (log !== "") context.progress({ data: log });
    [log, sentAt] = ["", performance.now()];
  };
  try {
    return await work({
      onLoad: loadReporter(context),
      onLog(text) {
        log += text;
        if (performance.now() - sentAt > LOG_EVERY_MS) flush();
      },
    });
  } finally {
    flush();
  }
}

const handlers = {
  importHdl: (request: HdlRequest, context: CallContext) =>
    reporting(context, ({ onLoad }) => importHdl(request, { onLoad })),
  listModules: (sources: HdlSources) => listModules(sources),
  console: (request: ConsoleRequest, context: CallContext) =>
    reporting(context, (listeners) => runConsoleLine(request, listeners)),
};
export type YosysCalls = typeof handlers;
serveWorker(handlers);
