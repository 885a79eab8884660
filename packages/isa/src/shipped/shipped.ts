// The descriptions are strings, and not files, so that every bundler and runner can load them.
import { POWER_MACHINE } from "./power-machine";
import { POWER_SUBSET } from "./power-subset";
import { RV32_BASE, RV32_MULTIPLY } from "./rv32-base";
import { RV32_MACHINE } from "./rv32-machine";
import { RV32_SYSTEM } from "./rv32-system";
import { TOY } from "./toy";

/** The files of each description that comes with Lateen, by its name. */
export const SHIPPED: ReadonlyMap<string, Readonly<Record<string, string>>> = new Map<
  string,
  Record<string, string>
>([
  [
    "rv32im",
    {
      "rv32im/machine.md": RV32_MACHINE,
      "rv32im/base.md": RV32_BASE,
      "rv32im/multiply.md": RV32_MULTIPLY,
      "rv32im/system.md": RV32_SYSTEM,
    },
  ],
  [
    "power-subset",
    { "power-subset/machine.md": POWER_MACHINE, "power-subset/instructions.md": POWER_SUBSET },
  ],
  ["toy", { "toy/toy.md": TOY }],
]);
