export type { CellChange, NetlistEditor, NewNet } from "./editor";
export { isPass, pass, type Pass, type PassOptions, type PassResult } from "./pass";
export { passProblem } from "./problems";
export type { NetlistReader, Note, Place, Selection } from "./reader";
