import { InvalidArgumentError, type Command } from "commander";
import { collect, withDesignOptions } from "../frame/options";
import { UsageError } from "../frame/output";
import type { Shard, TestOptions } from "../testing/run";

export function registerTest(program: Command): void {
  const command = program
    .command("test")
    .description("run test benches")
    .argument("[files-or-folders...]", "test files, or folders to search for *.test.ts", ["."])
    .option("-t, --filter <text>", "run only the tests whose name or file contains this")
    .option("--bench <module>", "run this Verilog bench too, repeatable", collect)
    .option("--watch", "run again whenever a file changes")
    .option("--shard <k/n>", "run the kth of n equal shares of the tests", parseShard)
    .option("--junit <file>", "write the results as JUnit XML")
    .option("--vcd-dir <folder>", "write a VCD file here for each test that fails")
    .option("--gates", "synthesise each test's design, and run the test on its gates")
    .option(
      "--liberty <file>",
      "the library for --gates, repeatable; by default an illustrative one",
      collect,
    );
  withDesignOptions(command).action(test);
}

function parseShard(text: string): Shard {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index < 1 || index > count)
    throw new InvalidArgumentError("Write it as K/N, from 1/4 to 4/4.");
  return { index, count };
}

async function test(names: string[], options: TestOptions): Promise<void> {
  if (options.top !== undefined || options.param) {
    throw new UsageError("each test names its own design, so --top and --param do not apply");
  }
  if (options.liberty !== undefined && !options.gates)
    throw new UsageError("--liberty needs --gates");
  if (options.watch && options.json)
    throw new UsageError("--json prints one object, so it cannot go with --watch");
  if (options.watch) return (await import("../testing/watch")).watchTests(names, options);
  await (await import("../testing/run")).runTests(names, options);
}
