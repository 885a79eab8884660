/** A file's extension in lower case and without its dot: `"v"` for `rtl/TOP.V`. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
}
