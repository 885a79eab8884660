import type { Command } from "commander";
import { registerCaravel } from "./caravel";
import { registerGenerate } from "./generate";
import { registerInit } from "./init";
import { registerLayout } from "./layout";
import { registerPasses } from "./passes";
import { registerIsa } from "./isa";
import { registerEquiv, registerProve, registerTruth } from "./prove";
import { registerRun } from "./run";
import { registerServe } from "./serve";
import { registerShow } from "./show";
import { registerSimulate } from "./simulate";
import { registerSynth } from "./synth";
import { registerTest } from "./test";
import { registerTiming } from "./timing";
import { registerWave } from "./wave";
import { registerYosys } from "./yosys";

/**
 * Every command, in the order of `--help`. All of these files load at start-up, so they import
 * packages with `await import()` inside their actions.
 */
export const commands: readonly ((program: Command) => void)[] = [
  // Projects
  registerInit,
  registerServe,

  // Simulation
  registerSimulate,
  registerRun,
  registerTest,

  // Exports and views
  registerShow,
  registerGenerate,
  registerWave,
  registerCaravel,

  // Instruction sets
  registerIsa,

  // Yosys and analysis
  registerPasses,
  registerYosys,
  registerSynth,
  registerTiming,
  registerProve,
  registerEquiv,
  registerTruth,

  // Layout
  registerLayout,
];
