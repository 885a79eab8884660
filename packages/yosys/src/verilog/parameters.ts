import { nameOf, skipGroup, type Token } from "./lexer";

/** A module's `parameter` declarations, each with the text of its default. */
export function declaredParameters(tokens: readonly Token[]): { name: string; initial: string }[] {
  const parameters: { name: string; initial: string }[] = [];
  // With a list in the header, parameters in the body are local.
  const end = tokens[2]?.text === "#" ? skipGroup(tokens, 3) : tokens.length;
  let declaring = tokens[2]?.text === "#";
  for (let index = 0; index < end; index++) {
    const text = tokens[index]?.text ?? "";
    if (/^(parameter|localparam|;)$/.test(text)) declaring = text === "parameter";
    if (!declaring || text !== "=") continue;
    const start = index + 1;
    let stop = start;
    while (stop < end && !/^[,;)]$/.test(tokens[stop]?.text ?? ";")) stop = skipGroup(tokens, stop);
    const initial = tokens.slice(start, stop).map((token) => token.text);
    parameters.push({ name: nameOf(tokens[index - 1]), initial: initial.join("") });
    index = stop - 1;
  }
  return parameters;
}
