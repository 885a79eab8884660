export {
  runGateFlow,
  type CellRequest,
  type Draw,
  type GateListeners,
  type GateRequest,
  type GateResult,
} from "./gate-flow";
