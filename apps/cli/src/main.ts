#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../../../package.json";
import { commands } from "./commands";
import { run } from "./frame/run";

const program = new Command("lateen")
  .description("Design, simulate and check chips, in TypeScript or Verilog.")
  .version(version)
  .showHelpAfterError("Add --help to see the options.")
  .enablePositionalOptions()
  .exitOverride();
for (const register of commands) register(program);
await run(program);
