export {
  runGateFlow,
  type CellRequest,
  type Draw,
  type GateListeners,
  type GateRequest,
  type GateResult,
  type SpefFile,
} from "./gate-flow";
export {
  runLayoutFlow,
  type LayoutListeners,
  type LayoutRequest,
  type LayoutResult,
} from "./layout-flow";
