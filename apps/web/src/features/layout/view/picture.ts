/** All that is drawn for a state of the viewer. Each part is worked out again only if it must be. */
import type { Scene, Step } from "@lateen/layout";
import { useTheme, type Tokens } from "../../../theme";
import type { Look } from "../draw/look";
import type { Marks } from "../draw/overlay";
import { sceneOf, shownResult, type Colouring, type ViewState } from "../state";
import { colourCells, colouringsOf, lookOf, type Legend } from "./colouring";
import { highlightsOfClocks, highlightsOfPick } from "./members";

export interface Picture {
  readonly scene: Scene;
  readonly look: Look;
  readonly marks: Marks;
  readonly tokens: Tokens;
  readonly legend: Legend | undefined;
}

function rememberingLast<Inputs extends unknown[], Output>(
  make: (...inputs: Inputs) => Output,
): typeof make {
  let last: { inputs: Inputs; output: Output } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, at) => input === inputs[at]))
      last = { inputs, output: make(...inputs) };
    return last.output;
  };
}

const BEFORE_ROUTING: ReadonlySet<Step | undefined> = new Set([
  "floorplan",
  "place",
  "clock",
  "repair",
  "refine",
  "globalRoute",
]);

const coloursFor = rememberingLast(colourCells);
const lookFor = rememberingLast(lookOf);
const pickFor = rememberingLast(highlightsOfPick);
const clocksFor = rememberingLast(highlightsOfClocks);

/** The user's choice, if this scene can show it. Cells that are still being placed show their colours. */
export function colouringOf(state: ViewState, scene: Scene): Colouring {
  const possible = colouringsOf(scene, shownResult(state));
  const isPlacing = scene === state.frame && BEFORE_ROUTING.has(state.run?.step);
  if (isPlacing && state.colouring === "layers")
    return possible.includes("modules") ? "modules" : "roles";
  return possible.includes(state.colouring) ? state.colouring : "layers";
}

export function pictureOf(
  state: ViewState,
  tokens = useTheme.getState().tokens,
): Picture | undefined {
  const scene = sceneOf(state);
  if (!scene) return undefined;
  const { picked, showsClockTree, rulers, layerChoices } = state;
  const result = shownResult(state);
  const colours = coloursFor(scene, result, colouringOf(state, scene), tokens);
  const clocks = showsClockTree ? clocksFor(scene, tokens) : [];
  const marks = {
    map: colours.map,
    isVeiled:
      clocks.length > 0 || (!!picked && picked.kind !== "shape" && picked.kind !== "violation"),
    highlights: clocks.concat(picked ? pickFor(scene, result, picked, tokens) : []),
    violations: result?.check.violations.map(({ where }) => where) ?? [],
    rulers,
  };
  return {
    scene,
    marks,
    tokens,
    look: lookFor(scene, colours, layerChoices, tokens),
    legend: colours.legend,
  };
}
