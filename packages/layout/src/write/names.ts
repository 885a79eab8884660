/** A name as one word of DEF or LEF. Only the index of a port's bit stays unescaped. */
export function escapeName(name: string, isBit = false): string {
  const [, stem = name, index = ""] = (isBit && /^(.+)(\[\d+\])$/s.exec(name)) || [];
  const escaped = stem.replace(/[\\[\]/#;()*"+%]/g, "\\$&").replace(/\s/g, "_");
  return (escaped === "-" ? "\\-" : escaped) + index;
}
