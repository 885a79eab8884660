const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

const APPLE_NAMES: Record<string, string> = { Mod: "⌘", Alt: "⌃⌥", Shift: "⇧", Enter: "↩" };
const OTHER_NAMES: Record<string, string> = { Mod: "Ctrl" };

/**
 * `Mod+Shift+P` as this system writes it. On a Mac, `Mod` is Command, and `Alt` is Control with
 * Option, because Option alone types brackets on many keyboards.
 */
export function formatShortcut(shortcut: string): string {
  const names = isApple ? APPLE_NAMES : OTHER_NAMES;
  const keys = shortcut.split("+").map((key) => names[key] ?? key);
  return keys.join(isApple ? "" : "+");
}

export function matchesShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const keys = shortcut.split("+");
  const last = keys.at(-1) ?? "";
  // Alt changes the character on a Mac, and Shift changes a digit, so the key's place counts too.
  const place = event.altKey || event.shiftKey ? event.code.replace(/^(Key|Digit)/, "") : undefined;
  return (
    (isApple ? event.metaKey : event.ctrlKey) === keys.includes("Mod") &&
    event.altKey === keys.includes("Alt") &&
    (!isApple || event.ctrlKey === event.altKey) &&
    event.shiftKey === keys.includes("Shift") &&
    (event.key?.toLowerCase() === last.toLowerCase() || place === last)
  );
}
