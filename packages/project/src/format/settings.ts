// What `lateen.json` holds. To add a setting, give it an optional field in an interface and in the
// schema, and a line in `movedSettings` if it holds paths. Saving, merging and sharing follow.
import * as v from "valibot";

/** All of a project but its files. */
export interface ProjectSettings {
  readonly name: string;
  /** A heading and a sentence or two, for the gallery of examples. */
  readonly title?: string | undefined;
  readonly description?: string | undefined;
  /** Folders that exist though no file need be in them. */
  readonly folders: readonly string[];
  readonly top: TopChoice;
  readonly verilog: VerilogOptions;
  /** JSON by feature name. Each feature validates its own; unknown ones are kept as they are. */
  readonly views: Readonly<Record<string, unknown>>;
  /** The fields of `lateen.json` that this release does not know, to be written back. */
  readonly unknown?: Readonly<Record<string, unknown>> | undefined;
}

/** Which design is the top. Whatever is left out is worked out from the files. */
export interface TopChoice {
  readonly file?: string | undefined;
  /** An export of a TypeScript file, or a Verilog module. */
  readonly name?: string | undefined;
  /** What its memories hold at power-up, in place of what the source says, by path: `cpu.rom`. */
  readonly memories?: Readonly<Record<string, MemoryFill>> | undefined;
  /** The netlist passes that it goes through, in order. They stay when another top is chosen. */
  readonly passes?: readonly PassChoice[] | undefined;
}

export interface PassChoice {
  readonly file: string;
  /** The export, if not the default one. */
  readonly name?: string | undefined;
  readonly options?: Readonly<Record<string, string | number | boolean>> | undefined;
  readonly disabled?: boolean | undefined;
}

export interface MemoryFill {
  /** Raw bytes, Intel HEX or an ELF. */
  readonly file: string;
  /** The address of the first row, such as `"0x80000000"`. */
  readonly base?: string | undefined;
  readonly byteOrder?: "little" | "big" | undefined;
}

export interface VerilogOptions {
  /** Macro bodies by name; `""` for one that is merely defined. */
  readonly defines: Readonly<Record<string, string>>;
  /** Parameters of the top module, as Verilog literals. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly includeDirs: readonly string[];
  /** The Verilog benches that `lateen test` runs, by their modules' names. */
  readonly benches?: readonly string[] | undefined;
  /** For `$test$plusargs` and `$value$plusargs`, such as `+seed=3`. */
  readonly plusargs?: readonly string[] | undefined;
  /** A `-f` list that says which files are read, and in what order. */
  readonly fileList?: string | undefined;
}

export const NO_VERILOG_OPTIONS: VerilogOptions = { defines: {}, parameters: {}, includeDirs: [] };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Like `v.record`, which would silently drop a file or macro named `constructor`. */
export function dictionary<Input, Output>(
  item: v.GenericSchema<Input, Output>,
): v.GenericSchema<Record<string, unknown>, Record<string, Output>> {
  return v.pipe(
    v.custom<Record<string, unknown>>(isRecord, "Expected an object"),
    v.transform((record) => new Map(Object.entries(record))),
    v.map(v.string(), item),
    v.transform((map) => Object.fromEntries(map)),
  );
}

const optionalText = v.optional(v.string());
const textList = v.optional(v.array(v.string()), []);
// People who write a manifest by hand put `"WIDTH": 8`.
const literal = v.pipe(v.union([v.string(), v.pipe(v.number(), v.safeInteger())]), v.toString());
const literals = v.optional(dictionary(literal), {});

const memoryFill = v.looseObject({
  file: v.string(),
  base: v.optional(
    v.pipe(literal, v.regex(/^(0x[\da-f]+|\d+)$/i, 'Expected an address, such as "0x1000"')),
  ),
  byteOrder: v.optional(v.picklist(["little", "big"])),
});

const passChoice = v.looseObject({
  file: v.string(),
  name: optionalText,
  options: v.optional(dictionary(v.union([v.string(), v.number(), v.boolean()]))),
  disabled: v.optional(v.boolean()),
});

/** Objects in it are loose, so that fields which this release does not know are kept. */
export const SETTINGS_SCHEMA = {
  name: optionalText,
  title: optionalText,
  description: optionalText,
  top: v.optional(
    v.looseObject({
      file: optionalText,
      name: optionalText,
      memories: v.optional(dictionary(memoryFill)),
      passes: v.optional(v.array(passChoice)),
    }),
    {},
  ),
  verilog: v.optional(
    v.looseObject({
      defines: literals,
      parameters: literals,
      includeDirs: textList,
      fileList: optionalText,
      benches: v.optional(v.array(v.string())),
      plusargs: v.optional(v.array(v.string())),
    }),
    {},
  ),
  folders: textList,
  views: v.optional(dictionary(v.unknown()), {}),
};

/** The settings that name paths, once files have moved. */
export function movedSettings(
  settings: ProjectSettings,
  moved: (path: string) => string,
): Partial<ProjectSettings> {
  const { top, verilog } = settings;
  const fills = Object.entries(top.memories ?? {}).map(([memory, fill]) => [
    memory,
    { ...fill, file: moved(fill.file) },
  ]);
  return {
    top: {
      ...top,
      ...(top.file !== undefined && { file: moved(top.file) }),
      ...(top.passes && {
        passes: top.passes.map((pass) => ({ ...pass, file: moved(pass.file) })),
      }),
      ...(top.memories && { memories: Object.fromEntries(fills) }),
    },
    verilog: {
      ...verilog,
      includeDirs: verilog.includeDirs.map(moved),
      ...(verilog.fileList !== undefined && { fileList: moved(verilog.fileList) }),
    },
  };
}
