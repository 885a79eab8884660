import * as formal from "@lateen/formal";
import type { Netlist } from "@lateen/netlist";
import { isWithin } from "@lateen/project";
import { projectFiles } from "@lateen/session";
import type { Witness } from "@lateen/sim-wasm";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "../yosys/load-progress";

interface SbyTask {
  readonly files: Readonly<Record<string, string>>;
  readonly file: string;
  readonly task?: string | undefined;
}

interface Pair {
  readonly first: Netlist;
  readonly second: Netlist;
  readonly options: formal.EquivalenceOptions;
}

interface BenchRequest {
  readonly path: string;
  readonly design: formal.ProofSubject["design"];
  readonly witness: Witness;
  readonly about: Netlist | Pair;
  /** A SymbiYosys script made the netlist. */
  readonly isScripted?: boolean;
}

function listeners(context: CallContext): formal.ProofListeners {
  return {
    onLoad: loadReporter(context),
    onProgress: (data) => context.progress({ message: data.message, data }),
  };
}

function openSby({ files, file, task }: SbyTask): [formal.SbyConfig, formal.SbyFiles] {
  const { paths, read } = projectFiles(files);
  const list = (folder: string): string[] =>
    paths.filter((path) => !folder || isWithin(path, folder));
  return [formal.readSbyConfig(file, read(file) ?? "", task), formal.sbyFiles(file, read, list)];
}

function propertyOf(netlist: Netlist, { check }: Witness): formal.PropertyResult {
  const property = formal.listProperties(netlist).find(({ id }) => id === check);
  if (!property) throw new Error("The property of this trace is gone.");
  return property;
}

const handlers = {
  prove: (
    { netlist, options }: { netlist: Netlist; options: formal.ProofOptions },
    context: CallContext,
  ) => formal.prove(netlist, options, listeners(context)),
  runSby(request: SbyTask & { seconds: number }, context: CallContext) {
    const [config, files] = openSby(request);
    const timeoutSeconds = config.timeoutSeconds ?? request.seconds;
    return formal.runSby(config, files, { timeoutSeconds }, listeners(context));
  },
  buildSby: (request: SbyTask, context: CallContext) =>
    formal.buildSbyDesign(...openSby(request), { onLoad: loadReporter(context) }),
  compare: ({ first, second, options }: Pair, context: CallContext) =>
    formal.proveEquivalent(first, second, options, listeners(context)),
  buildMiter: ({ first, second, options }: Pair) => formal.buildMiter(first, second, options),
  truthTable(netlist: Netlist) {
    const empty = formal.emptyTruthTable(netlist);
    return formal.inputBits(empty) > formal.MOST_TRUTH_TABLE_BITS
      ? empty
      : formal.truthTable(netlist);
  },
  findInputs: (
    { netlist, query }: { netlist: Netlist; query: formal.InputQuery },
    context: CallContext,
  ) => formal.findInputs(netlist, query, listeners(context)),
  bench({ path, design, witness, about, isScripted }: BenchRequest) {
    if ("cells" in about) {
      const planFor = isScripted ? formal.scriptedBench : formal.propertyBench;
      const plan = planFor(about, propertyOf(about, witness));
      return formal.benchAt(path, { design }, { netlist: about, witness }, plan);
    }
    const miter = formal.buildMiter(about.first, about.second, about.options);
    const plan = formal.differenceBench(
      miter,
      about.second,
      propertyOf(miter.netlist, witness).label,
    );
    return formal.benchAt(path, { design }, { netlist: miter.netlist, witness }, plan);
  },
};

export type FormalCalls = typeof handlers;
keepFetchesOffline();
serveWorker(handlers);
