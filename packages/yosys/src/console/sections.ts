/**
 * One run writes several things to standard output: the replay of earlier commands, the user's log,
 * the design. A marker line says which of them follows.
 */
export type Section = "replay" | "log" | "shown" | "snapshot";

const MARKER = "@lateen-section:";

/** The command that starts a section. */
export function startSection(section: Section): string {
  return `log ${MARKER}${section}`;
}

/** Sorts output into sections, passing the user's log on as it arrives. */
export class SectionReader {
  private readonly lines = new Map<string, string[]>();
  private readonly onLog: (text: string) => void;
  private section = "replay";
  private partial = "";

  constructor(onLog: (text: string) => void) {
    this.onLog = onLog;
  }

  readonly push = (text: string): void => {
    const lines = (this.partial + text).split("\n");
    this.partial = lines.pop() ?? "";
    for (const line of lines) {
      if (!line.startsWith(MARKER)) this.add(line);
      // A script that is being replayed may show the design and then return to the log.
      else if (this.section !== "replay" || line === `${MARKER}replay`) this.enter(line);
    }
  };

  /** The latest text of a section. */
  text(section: Section): string | undefined {
    return this.lines.get(section)?.join("\n");
  }

  private enter(marker: string): void {
    const section = marker.slice(MARKER.length);
    // The replay is closed by its own marker.
    this.section = section === "replay" ? "log" : section;
    if (this.section !== "log") this.lines.set(this.section, []);
  }

  private add(line: string): void {
    if (this.section === "log" || line.includes("ERROR: ")) this.onLog(`${line}\n`);
    else this.lines.get(this.section)?.push(line);
  }
}
