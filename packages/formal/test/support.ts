import { benchAt, loadSubject } from "@lateen/formal";
import { Workspace, findBenches, projectFiles, testHost } from "@lateen/session";
import { runTest } from "@lateen/sim-wasm";
import { importHdl } from "@lateen/yosys";
import * as lateen from "../../../api";
import * as sim from "../../../api/sim";
import { prove, type ProofOptions, type ProofResult } from "../src";

type Files = Record<string, string>;

export function workspaceOf(files: Files): Workspace {
  const modules = { lateen: { exports: lateen }, "lateen/sim": { exports: sim } };
  return new Workspace({ files: projectFiles(files), modules, importHdl });
}

/** A TypeScript top whose builder has this body. */
export function script(body: string, ports = "{}"): Files {
  const text = `import { component, mux } from "lateen";\nexport default component("top", (m) => {\n${body}\nreturn ${ports}; })();`;
  return { "top.ts": text };
}

export async function proveFiles(files: Files, options: ProofOptions = {}) {
  const subject = await loadSubject(workspaceOf(files).forProof(), {});
  return { ...(await prove(subject.netlist, options)), subject };
}

/** Each property as `state`, or `state@step` where it has a trace from power-up. */
export function states({ properties }: ProofResult): Record<string, string> {
  return Object.fromEntries(
    properties
      .filter(({ flavor }) => flavor !== "assume")
      .map(({ label, state, steps }) => [
        label,
        /failed|^covered/.test(state) ? `${state}@${steps}` : state,
      ]),
  );
}

export function codes({ warnings }: ProofResult): string[] {
  return warnings.map(({ code }) => code);
}

/** Saves a trace as a bench beside `files`, and runs that. */
export async function runSaved(
  files: Files,
  ...bench: Parameters<typeof benchAt> extends [string, ...infer Rest] ? Rest : never
) {
  const workspace = workspaceOf({ ...files, "saved.test.ts": benchAt("saved.test.ts", ...bench) });
  const { benches, diagnostics } = await findBenches(workspace, ["saved.test.ts"]);
  if (!benches[0]) throw new Error(diagnostics[0]?.message);
  const { status, diagnostics: found } = await runTest(benches[0].test, testHost(workspace));
  return `${status} ${found.map(({ message }) => message).join("; ")}`.trim();
}
