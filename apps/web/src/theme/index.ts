import * as v from "valibot";
import { create } from "zustand";
import { loadPreference, savePreference } from "../stores/preferences";

const TOKEN_NAMES = [
  "chrome",
  "surface",
  "surfaceSunken",
  "surfaceRaised",
  "hover",
  "pressed",
  "selected",
  "border",
  "borderStrong",
  "text",
  "textMuted",
  "textFaint",
  "accent",
  "accentSoft",
  "accentSolid",
  "onAccent",
  "danger",
  "dangerSoft",
  "warning",
  "warningSoft",
  "success",
  "successSoft",
  "grid",
  "wire",
  "node",
  "signal",
  "signalFill",
  "signalUnknown",
  "signalFloating",
  "cursor",
  "series1",
  "series2",
  "series3",
  "series4",
  "series5",
  "series6",
  "layerWell",
  "layerActive",
  "layerPoly",
  "layer1",
  "layer2",
  "layer3",
  "layer4",
  "layer5",
  "layer6",
  "layer7",
  "heat1",
  "heat2",
  "heat3",
  "heat4",
  "syntaxKeyword",
  "syntaxString",
  "syntaxNumber",
  "syntaxType",
  "syntaxComment",
  "fontUi",
  "fontMono",
] as const;

/** The values in tokens.css, for code that cannot use `var()`: `textMuted` is `--text-muted`. */
export type Tokens = Readonly<Record<(typeof TOKEN_NAMES)[number], string>>;

const choiceSchema = v.picklist(["system", "light", "dark"]);
export type ThemeChoice = v.InferOutput<typeof choiceSchema>;

interface ThemeState {
  readonly choice: ThemeChoice;
  readonly theme: "light" | "dark";
  readonly tokens: Tokens;
}

const systemDark = matchMedia("(prefers-color-scheme: dark)");

/** The CSS minifier shortens `#ffffff` to `#fff`; callers may count on six or eight digits. */
function longHex(value: string): string {
  return /^#\w{3,4}$/.test(value) ? value.replace(/\w/g, "$&$&") : value;
}

function applyTheme(choice: ThemeChoice): ThemeState {
  const theme = choice === "system" ? (systemDark.matches ? "dark" : "light") : choice;
  document.documentElement.dataset.theme = theme;
  const style = getComputedStyle(document.documentElement);
  const entries = TOKEN_NAMES.map((name) => {
    const property = `--${name.replace(/[A-Z\d]/g, "-$&").toLowerCase()}`;
    return [name, longHex(style.getPropertyValue(property).trim())];
  });
  return { choice, theme, tokens: Object.fromEntries(entries) as Tokens };
}

export const useTheme = create<ThemeState>(() =>
  applyTheme(loadPreference("theme", choiceSchema) ?? "system"),
);

function refresh(): void {
  useTheme.setState(applyTheme(useTheme.getState().choice));
}
systemDark.addEventListener("change", refresh);
// Text drawn on a canvas before its font arrived has to be drawn again.
document.fonts.addEventListener("loadingdone", refresh);

export function setTheme(choice: ThemeChoice): void {
  savePreference("theme", choice);
  useTheme.setState(applyTheme(choice));
}

/** The current tokens. The object changes whenever a drawing should be redone. */
export function useTokens(): Tokens {
  return useTheme((state) => state.tokens);
}
