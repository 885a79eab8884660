// Small notes in Web Storage, which a browser may deny. Nothing depends on them alone.
type Area = "localStorage" | "sessionStorage";

const keyOf = (name: string): string => `lateen.v1.${name}`;

export function readNote(name: string, area: Area = "localStorage"): unknown {
  try {
    return JSON.parse(window[area].getItem(keyOf(name)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` removes the note. Returns whether it worked. */
export function writeNote(name: string, value: unknown, area: Area = "localStorage"): boolean {
  try {
    if (value === undefined) window[area].removeItem(keyOf(name));
    else window[area].setItem(keyOf(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function noteNames(): string[] {
  const prefix = keyOf("");
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return keys.map((key) => key.slice(prefix.length));
  } catch {
    return [];
  }
}
