// The specification, as data
export {
  CONFIG_WIDTH,
  GPIO_MODE_MGMT_STD_ANALOG,
  GPIO_MODE_MGMT_STD_BIDIRECTIONAL,
  GPIO_MODE_MGMT_STD_INPUT_NOPULL,
  GPIO_MODE_MGMT_STD_INPUT_PULLDOWN,
  GPIO_MODE_MGMT_STD_INPUT_PULLUP,
  GPIO_MODE_MGMT_STD_OUTPUT,
  GPIO_MODE_USER_STD_ANALOG,
  GPIO_MODE_USER_STD_BIDIRECTIONAL,
  GPIO_MODE_USER_STD_INPUT_NOPULL,
  GPIO_MODE_USER_STD_INPUT_PULLDOWN,
  GPIO_MODE_USER_STD_INPUT_PULLUP,
  GPIO_MODE_USER_STD_OUTPUT,
  GPIO_MODE_USER_STD_OUT_MONITORED,
  PAD_MODES,
  activeAtPowerOn,
  findMode,
  hexDigits,
  modeTitle,
  type PadModes,
} from "./spec/modes";
export {
  ALL_PADS,
  CHAIN_LENGTH,
  CHIP_TITLES,
  FIRST_USER_DEFINED_PAD,
  PAD_COUNT,
  SPI_PADS,
  digitalPads,
  hasBit,
  isDigital,
  listPads,
  padMask,
  specialFunction,
  type Chip,
} from "./spec/pads";
export {
  ANALYSER_WORDS,
  USER_SPACE,
  fieldBits,
  spiAddresses,
  registersOf,
  type Register,
  type RegisterField,
  type RegisterName,
} from "./spec/registers";
export { plugsOf, type ProjectPort } from "./spec/wrapper";

// The hardware
export { Caravel, type CaravelPorts } from "./hardware/chip";
export { onPads } from "./hardware/on-pads";
export { CaravelCore } from "./hardware/core";
export type { CaravelOptions } from "./hardware/options";
export { PadCells } from "./hardware/pads/cells";
export { portsOfNetlist, type UserProject, type VerilogProject } from "./hardware/project";

// Driving it
export { ManagementCpu, type FirmwareOptions, type FirmwareRun } from "./host/management-cpu";
export { board, drivePads, type Board, type Drive } from "./host/board";
export { firmware, type Firmware } from "./host/firmware";
export {
  LONGEST_WAIT,
  access,
  finishPending,
  frame,
  readRegister,
  registerNamed,
  stagingWrites,
  transfer,
  writeAll,
  type Bus,
  type Pins,
  type Script,
  type Write,
} from "./host/scripts";
export { spiObstacle, whyNoAnswer, type Obstacle } from "./host/obstacles";
export { housekeepingSpi, type HousekeepingSpi } from "./host/spi";
export { parseFrame, parseHex } from "./host/hex";

// Looking at it
export { logRows, readLog, type Transaction } from "./inspect/log";
export { PATHS, probeChip, type ChipProbe } from "./inspect/probe";
export {
  modeFacts,
  readChip,
  spiEnabled,
  type ChipState,
  type Level,
  type PadState,
} from "./inspect/state";
export { describePad } from "./inspect/describe";
export { BUS_SIGNALS, FIRST_WAVES } from "./inspect/waves";
export { remedyFor, type Remedy } from "./inspect/remedies";
export { awaitsTransfer, findWarnings, type CaravelWarning } from "./inspect/warnings";

// Handing it off
export { handOffFiles } from "./handoff/files";
export { padsOffPlan, planStartUp, runStartUp, type StartUpRequest } from "./handoff/set-up";
export { readUserDefines, writeUserDefines } from "./handoff/user-defines";
