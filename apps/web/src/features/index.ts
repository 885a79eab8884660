import type { Feature } from "../shell/feature";
import { caravel } from "./caravel";
import { consoleOutput } from "./console";
import { display } from "./display";
import { editor } from "./editor";
import { examples } from "./examples";
import { files } from "./files";
import { exporting } from "./export";
import { formal } from "./formal";
import { frame } from "./frame";
import { inputs } from "./inputs";
import { layout } from "./layout";
import { manual } from "./manual";
import { offline } from "./offline";
import { passes } from "./passes";
import { problems } from "./problems";
import { program } from "./program";
import { projects } from "./projects";
import { registers } from "./registers";
import { run } from "./run";
import { schematic } from "./schematic";
import { share } from "./share";
import { tests } from "./tests";
import { timing } from "./timing";
import { waves } from "./waves";
import { yosys } from "./yosys";

/** Every capability of the page. Tabs, bar items and commands appear in this order. */
export const features: readonly Feature[] = [
  // The frame and the project
  frame,
  projects,
  files,

  // Writing and running
  editor,
  run,
  inputs,
  tests,

  // Views of the design
  waves,
  schematic,
  display,
  registers,
  program,
  caravel,

  // Tools
  formal,
  timing,
  layout,
  yosys,
  passes,
  exporting,

  // Messages and help
  problems,
  consoleOutput,
  examples,
  manual,
  share,
  offline,
];
