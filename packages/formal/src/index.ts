export { benchAt, loadSubject, sbyFiles, type ProofSubject } from "./session/subject";
export {
  formalExtension,
  subjectSchema,
  witnessSchema,
  type TraceSettings,
} from "./session/extension";
export { prove } from "./prove";
export type * from "./types";
export {
  STEPPING_MEANS,
  describeEngines,
  describeProof,
  describeProperty,
  stepName,
} from "./wording";
export { formatValue, tabulate, type ValueColumn, type ValueTable } from "./table";
export { buildMiter, type Miter } from "./miter";
export {
  describeEquivalence,
  proveEquivalent,
  type Difference,
  type EquivalenceOptions,
  type EquivalenceResult,
} from "./equivalence";
export {
  MOST_TRUTH_TABLE_BITS,
  emptyTruthTable,
  findInputs,
  inputBits,
  truthTable,
  type InputQuery,
  type InputSearch,
  type TruthTable,
} from "./combinational";
export { listSbyTasks, type SbyTasks } from "./sby/tasks";
export { readSbyConfig, type SbyConfig, type SbyOutcome } from "./sby/config";
export { buildSbyDesign, type SbyFiles } from "./sby/design";
export { runSby, type SbyResult } from "./sby/run";
export { differenceBench, propertyBench, scriptedBench } from "./bench-plan";
export { listProperties } from "./ledger";
export { gatesToCompare, proveGates } from "./gates/compare";
export { designOfGates } from "./gates/design";
