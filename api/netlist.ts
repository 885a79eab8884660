// What `import ... from "lateen/netlist"` gives: passes of one's own over a design's netlist.
export { pass } from "@lateen/passes";
export type {
  CellChange,
  NetlistEditor,
  NewNet,
  Note,
  Pass,
  PassOptions,
  PassResult,
  Place,
  Selection,
} from "@lateen/passes";
export { printNetlist, scopePath } from "@lateen/netlist";
export type {
  BinaryCell,
  Cell,
  CellId,
  Driver,
  MemoryId,
  Net,
  NetId,
  Netlist,
  RegisterCell,
  Scope,
  ScopeId,
} from "@lateen/netlist";
