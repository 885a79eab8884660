/** Whether Markdown describes an instruction set: it has pseudocode, or builds on a shipped set. */
export function isDescription(path: string, text: string | undefined): boolean {
  return (
    /\.(md|mdwn|markdown)$/i.test(path) && /^(Pseudo-?code:|\|\s*Extends\s*\|)/im.test(text ?? "")
  );
}
