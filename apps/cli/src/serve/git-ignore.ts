import { existsSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { decodeText } from "@lateen/text";
import ignore, { type Ignore } from "ignore";

interface RuleFile {
  /** The folder from which its patterns start, with a separator at its end. */
  readonly folder: string;
  readonly patterns: Ignore;
}

/** By their text. Each remembers its answers, which the next scan asks for again. */
const compiled = new Map<string, Ignore>();

/** What Git ignores in one folder, by that folder's rules and those above it. */
export class IgnoreRules {
  /** The innermost, which has the last word, comes first. */
  private readonly files: readonly RuleFile[];

  private constructor(files: readonly RuleFile[]) {
    this.files = files;
  }

  /** The rules that a repository around `root` has for it, unless they ignore all of it. */
  static around(root: string): IgnoreRules {
    const above: string[] = [];
    let top = root;
    for (; !existsSync(join(top, ".git")); top = dirname(top)) {
      if (dirname(top) === top) return new IgnoreRules([]);
      above.unshift(dirname(top));
    }
    const own = new IgnoreRules([]).adding(top, join(".git", "info", "exclude"));
    const rules = above.reduce((outer, folder) => outer.inside(folder), own);
    return above.length > 0 && rules.ignores(root, true) ? new IgnoreRules([]) : rules;
  }

  inside(folder: string): IgnoreRules {
    return this.adding(folder, ".gitignore");
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.files) {
      const name = path.slice(folder.length).replaceAll(sep, "/") + (isFolder ? "/" : "");
      const { ignored, unignored } = patterns.test(name);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  private adding(folder: string, name: string): IgnoreRules {
    let text: string;
    try {
      text = decodeText(readFileSync(join(folder, name)));
    } catch {
      return this;
    }
    const patterns =
      compiled.get(text) ?? ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    compiled.set(text, patterns);
    return new IgnoreRules([{ folder: join(folder, sep), patterns }, ...this.files]);
  }
}
