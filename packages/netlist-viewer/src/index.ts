// Drawing
export { SchematicRenderer, type Drawing, type Schematic, type SummaryView } from "./renderer";
export type { LayoutEngine } from "./layout/engine";
export type { PlacedNode, Point, Rect, Size } from "./layout/types";
export type { Cone, Focus, Grouping, Readout, SignalRef, Subject, ViewRequest } from "./view/types";
export { instanceId, LIMITS } from "./view/plan";
export { drawPlacement } from "./draw/schematic";
export { standaloneSvg, styleSheet, type Palette } from "./draw/style";

// Finding things
export { ancestry, scopeAt } from "./circuit/members";
export { homeScope, Locator, type Marks } from "./view/locate";
export { searchNames, type Named } from "./view/search";
export { select, type SelectOptions, type Selected } from "./select/evaluate";
export { SelectionError } from "./select/error";

// Values
export { formatShortValue, formatValue, wordOfBits } from "./text/values";
export { explainValue } from "./explain/explain";
export type { Cause, Explanation, History, Holder, Question } from "./explain/types";

// State machines
export { machinesOf, type Machine } from "./fsm/machines";
export type { MachineDrawing } from "./fsm/diagram";
