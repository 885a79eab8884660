import { lstatSync, readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import {
  NOT_TEXT,
  SizeBudget,
  allFolders,
  isHidden,
  projectFromFiles,
  reasonToSkip,
  type ImportedProject,
  type SkippedFile,
} from "@lateen/project";
import { decodeText, looksBinary } from "@lateen/text";

interface ReadFile {
  /** Changes whenever the file does. */
  readonly stamp: string;
  readonly text: string | undefined;
}

/**
 * Reads a folder as a project, again and again, opening only the files that changed. It follows
 * no symbolic link, which is what confines it to the folder.
 */
export class FolderScanner {
  private readonly root: string;
  private known = new Map<string, ReadFile>();

  constructor(root: string) {
    this.root = root;
  }

  scan(): ImportedProject {
    const seen = new Map<string, ReadFile>();
    const files: Record<string, string> = {};
    const skipped: SkippedFile[] = [];
    const budget = new SizeBudget();
    const folders = [""];

    const visit = (path: string): string | undefined => {
      const stats = lstatSync(join(this.root, path), { bigint: true });
      if (stats.isSymbolicLink()) return "it is a symbolic link";
      const reason = reasonToSkip(path, Number(stats.size));
      if (reason) return reason;
      if (stats.isDirectory()) return void folders.push(path);
      if (!stats.isFile()) return "it is not an ordinary file";
      const file = this.read(path, `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`);
      seen.set(path, file);
      if (file.text === undefined) return NOT_TEXT;
      budget.add(path, Number(stats.size));
      files[path] = file.text;
      return undefined;
    };
    // An entry may vanish or be locked between being listed and being read.
    const attempt = (path: string, action: () => string | undefined): void => {
      try {
        const reason = action();
        if (reason) skipped.push({ path, reason });
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === undefined || path === "") throw error;
        if (code !== "ENOENT") skipped.push({ path, reason: `it cannot be read (${code})` });
      }
    };

    for (const folder of folders) {
      attempt(folder, () => {
        for (const name of readdirSync(join(this.root, folder)).sort()) {
          const path = folder ? `${folder}/${name}` : name;
          if (!isHidden(name)) attempt(path, () => visit(path));
        }
        return undefined;
      });
    }
    this.known = seen;
    const project = projectFromFiles(files, basename(this.root));
    const implied = new Set(allFolders({ files: project.files, folders: [] }));
    const empty = folders.filter((folder) => folder !== "" && !implied.has(folder));
    return { project: { ...project, folders: empty }, skipped };
  }

  private read(path: string, stamp: string): ReadFile {
    const known = this.known.get(path);
    if (known?.stamp === stamp) return known;
    const bytes = readFileSync(join(this.root, path));
    return { stamp, text: looksBinary(bytes) ? undefined : decodeText(bytes) };
  }
}
