// The TypeScript service takes no notice of `with { type: "bytes" }`. A declaration beside each
// file that is imported so gives it its type.
import { folderOf, joinPath, textOf, type Files } from "@lateen/project";
import { isScript } from "@lateen/session";
import type { IDisposable } from "monaco-editor/editor.js";
import { typescriptDefaults } from "monaco-editor/languages/features/typescript/register.js";
import { uriOf } from "./models";

const FILE_IMPORT = /\bfrom\s*["'](\.[^"'\n]*)["'](\s*with\s*\{[^}]*["']bytes["'])?/g;
const DECLARATION = "declare const bytes: Uint8Array<ArrayBuffer>;\nexport default bytes;\n";

const declared = new Map<string, IDisposable>();

/** A file that is also imported as text has no one type, and stays untyped. */
function importedOnlyAsBytes(files: Files): Set<string> {
  const asBytes = new Set<string>();
  const otherwise = new Set<string>();
  for (const path of Object.keys(files).filter(isScript)) {
    for (const [, specifier = "", bytes] of (textOf(files[path]) ?? "").matchAll(FILE_IMPORT)) {
      (bytes ? asBytes : otherwise).add(joinPath(folderOf(path), specifier));
    }
  }
  return new Set([...asBytes].filter((path) => !otherwise.has(path)));
}

export function declareDataFiles(files: Files): void {
  const wanted = importedOnlyAsBytes(files);
  for (const [path, declaration] of declared) {
    if (wanted.has(path)) continue;
    declaration.dispose();
    declared.delete(path);
  }
  for (const path of wanted) {
    if (declared.has(path)) continue;
    const address = `file://${uriOf(path).path}.d.ts`;
    declared.set(path, typescriptDefaults.addExtraLib(DECLARATION, address));
  }
}
