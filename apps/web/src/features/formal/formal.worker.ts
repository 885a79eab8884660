import type { Netlist } from "@lateen/hdl-core";
import { benchAt, isWithin, projectFiles, sbyFiles, type ProofSubject } from "@lateen/project";
import type { Witness } from "@lateen/sim-wasm";
import * as yosys from "@lateen/yosys";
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
  readonly options: yosys.EquivalenceOptions;
}

interface BenchRequest {
  readonly path: string;
  readonly design: ProofSubject["design"];
  readonly witness: Witness;
  readonly about: Netlist | Pair;
  /** A SymbiYosys script made the netlist. */
  readonly isScripted?: boolean;
}

function listeners(context: CallContext): yosys.ProofListeners {
  return {
    onLoad: loadReporter(context),
    onProgress: (data) => context.progress({ message: data.message, data }),
  };
}

function openSby({ files, file, task }: SbyTask): [yosys.SbyConfig, yosys.SbyFiles] {
  const { paths, read } = projectFiles(files);
  const list = (folder: string): string[] =>
    paths.filter((path) => !folder || isWithin(path, folder));
  return [yosys.readSbyConfig(file, read(file) ?? "", task), sbyFiles(file, read, list)];
}

function propertyOf(netlist: Netlist, { check }: Witness): yosys.PropertyResult {
  const property = yosys.listProperties(netlist).find(({ id }) => id === check);
  if (!property) throw new Error("The property of this trace is gone.");
  return property;
}

const handlers = {
  prove: (
    { netlist, options }: { netlist: Netlist; options: yosys.ProofOptions },
    context: CallContext,
  ) => yosys.prove(netlist, options, listeners(context)),
  runSby(request: SbyTask & { seconds: number }, context: CallContext) {
    const [config, files] = openSby(request);
    const timeoutSeconds = config.timeoutSeconds ?? request.seconds;
    return yosys.runSby(config, files, { timeoutSeconds }, listeners(context));
  },
  buildSby: (request: SbyTask, context: CallContext) =>
    yosys.buildSbyDesign(...openSby(request), { onLoad: loadReporter(context) }),
  compare: ({ first, second, options }: Pair, context: CallContext) =>
    yosys.proveEquivalent(first, second, options, listeners(context)),
  buildMiter: ({ first, second, options }: Pair) => yosys.buildMiter(first, second, options),
  truthTable(netlist: Netlist) {
    const empty = yosys.emptyTruthTable(netlist);
    return yosys.inputBits(empty) > yosys.MOST_TRUTH_TABLE_BITS ? empty : yosys.truthTable(netlist);
  },
  findInputs: (
    { netlist, query }: { netlist: Netlist; query: yosys.InputQuery },
    context: CallContext,
  ) => yosys.findInputs(netlist, query, listeners(context)),
  bench({ path, design, witness, about, isScripted }: BenchRequest) {
    if ("cells" in about) {
      const planFor = isScripted ? yosys.scriptedBench : yosys.propertyBench;
      const plan = planFor(about, propertyOf(about, witness));
      return benchAt(path, { design }, { netlist: about, witness }, plan);
    }
    const miter = yosys.buildMiter(about.first, about.second, about.options);
    const plan = yosys.differenceBench(
      miter,
      about.second,
      propertyOf(miter.netlist, witness).label,
    );
    return benchAt(path, { design }, { netlist: miter.netlist, witness }, plan);
  },
};

export type FormalCalls = typeof handlers;
keepFetchesOffline();
serveWorker(handlers);
