import { editor } from "monaco-editor/editor.js";
import { useTheme } from "../theme";

const TRANSPARENT = "#00000000";

function applyTheme(): void {
  const { theme, tokens } = useTheme.getState();
  const rules = Object.entries({
    "": tokens.text,
    keyword: tokens.syntaxKeyword,
    string: tokens.syntaxString,
    regexp: tokens.syntaxString,
    number: tokens.syntaxNumber,
    type: tokens.syntaxType,
    variable: tokens.syntaxType,
    annotation: tokens.syntaxType,
    comment: tokens.syntaxComment,
    delimiter: tokens.textMuted,
  });
  editor.defineTheme("lateen", {
    base: theme === "dark" ? "vs-dark" : "vs",
    inherit: false,
    rules: rules.map(([token, foreground]) => ({ token, foreground })),
    colors: {
      focusBorder: tokens.accent,
      "editor.background": tokens.surface,
      "editor.foreground": tokens.text,
      "editor.lineHighlightBackground": `${tokens.text}08`,
      "editor.lineHighlightBorder": TRANSPARENT,
      "editor.selectionBackground": `${tokens.accent}40`,
      "editor.inactiveSelectionBackground": tokens.selected,
      "editor.wordHighlightBackground": tokens.pressed,
      "editor.wordHighlightStrongBackground": tokens.pressed,
      "editorBracketMatch.background": tokens.pressed,
      "editorBracketMatch.border": TRANSPARENT,
      "editorCursor.foreground": tokens.accent,
      "editorError.foreground": tokens.danger,
      "editorOverviewRuler.errorForeground": tokens.danger,
      "editorOverviewRuler.warningForeground": tokens.warning,
      "editorWarning.foreground": tokens.warning,
      "editorIndentGuide.background1": tokens.grid,
      "editorIndentGuide.activeBackground1": tokens.borderStrong,
      "editorLineNumber.foreground": tokens.textFaint,
      "editorLineNumber.activeForeground": tokens.text,
      "editorLineNumber.dimmedForeground": tokens.textFaint,
      "editorWidget.background": tokens.surfaceRaised,
      "editorWidget.border": tokens.borderStrong,
      "editorHoverWidget.background": tokens.surfaceRaised,
      "editorHoverWidget.border": tokens.borderStrong,
      "editorSuggestWidget.selectedBackground": tokens.selected,
      "editorSuggestWidget.selectedForeground": tokens.text,
      "editorSuggestWidget.selectedIconForeground": tokens.text,
      "editorSuggestWidget.focusHighlightForeground": tokens.accent,
      "input.background": tokens.surfaceSunken,
      "list.hoverBackground": tokens.hover,
      "menu.background": tokens.surfaceRaised,
      "menu.foreground": tokens.text,
      "menu.selectionBackground": tokens.selected,
      "menu.selectionForeground": tokens.text,
      "menu.separatorBackground": tokens.border,
      "scrollbar.shadow": TRANSPARENT,
      "scrollbarSlider.background": tokens.pressed,
      "scrollbarSlider.hoverBackground": tokens.borderStrong,
      "textLink.foreground": tokens.accent,
    },
  });
  editor.setTheme("lateen");
  editor.remeasureFonts();
}

/** Makes Monaco follow the page's tokens, and its fonts as they arrive. */
export function followTheme(): void {
  applyTheme();
  useTheme.subscribe(applyTheme);
}
