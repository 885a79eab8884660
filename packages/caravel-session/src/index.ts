export type { CaravelAction } from "./actions";
export { withPadAdapter } from "./adapter";
export { caravelExtension } from "./extension";
export { handOff, warningsAfterStartUp, type HandOff } from "./hand-off";
export {
  NO_CARAVEL,
  caravelSetupSchema,
  modeTexts,
  modeWords,
  parseMode,
  readCaravelSetup,
  startUpOf,
  type CaravelSetup,
} from "./setup";
