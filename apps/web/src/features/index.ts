import type { Feature } from "../shell/feature";
import { editor } from "./editor";
import { examples } from "./examples";
import { frame } from "./frame";
import { problems } from "./problems";
import { schematic } from "./schematic";

/** Every capability of the page. Tabs, bar items and commands appear in this order. */
export const features: readonly Feature[] = [
  // The frame and the project
  frame,

  // Writing and running
  editor,

  // Views of the design
  schematic,

  // Tools

  // Messages and help
  problems,
  examples,
];
