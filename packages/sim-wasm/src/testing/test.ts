import { TIMEOUT_SECONDS } from "../core";
import { makeTest, type TestCase, type TestFunction } from "./registry";
import { prepareTest, runBench, type TestHost } from "./runner";

/** The `it` or `test` of Vitest, Jest, Mocha or `node:test`. */
export interface ForeignTest {
  (name: string, run: () => Promise<void>): unknown;
  readonly skip?: (name: string, run: () => Promise<void>) => unknown;
}

interface RunnerGlobals {
  readonly it?: ForeignTest;
  /** Vitest's own exports, which it provides for tests that sit in source files. */
  readonly __vitest_index__?: { readonly it: ForeignTest };
  readonly __vitest_worker__?: { readonly current?: { readonly type?: string } };
}

let chosen: { readonly it: ForeignTest; readonly host: TestHost } | undefined;

/**
 * Makes `test` declare its tests to another test runner. Vitest, and any runner with a global `it`,
 * is found without this.
 *
 * @example
 * import { it } from "node:test";
 * useTestRunner(it);
 */
export function useTestRunner(it: ForeignTest, host: TestHost = {}): void {
  chosen = { it, host };
}

function surroundingRunner(): ForeignTest | undefined {
  const globals = globalThis as RunnerGlobals;
  // A file that a running test imports cannot declare more tests.
  if (globals.__vitest_worker__?.current?.type === "test") return undefined;
  return (
    globals.__vitest_index__?.it ?? (typeof globals.it === "function" ? globals.it : undefined)
  );
}

/** With no runner at all, a file is being loaded for its designs, and its tests are of no concern. */
function adopt(declared: TestCase): void {
  const it = chosen?.it ?? surroundingRunner();
  const host = chosen?.host ?? {};
  const run = async (): Promise<void> =>
    runBench(await prepareTest(declared, host), declared, host);
  // The runner's own limit, where it takes one, must not come before the simulator's.
  const milliseconds = Math.min(
    2000 * (declared.options.timeoutSeconds ?? TIMEOUT_SECONDS),
    2 ** 31 - 1,
  );
  if (declared.skip) it?.skip?.(declared.name, run);
  else if (it) Reflect.apply(it, undefined, [declared.name, run, milliseconds]);
}

/**
 * Declares a test: a design, and a bench that drives it. The IDE, `lateen test` and Vitest run it,
 * each time on a freshly powered-up design with its clocks running.
 *
 * @example
 * test("counts while enabled", Counter(8), async (t, dut) => {
 *   t.set(dut.en, 1);
 *   await t.tick(10);
 *   t.expect(dut.count, 10);
 * });
 */
export const test: TestFunction & { readonly skip: TestFunction } = makeTest(adopt);
