import { readLayer } from "./lef-layer";
import { readMacro, readShapes, readSize } from "./lef-macro";
import { LefTokens } from "./lef-tokens";
import type { Layer, Lef, Macro, Site, Via } from "./technology";

export interface LefFile {
  readonly file: string;
  readonly text: string;
}

/** Fine enough for a library whose files name no unit. */
const USUAL_UNITS = 1000;
const NAMED_BLOCKS = new Set(["VIARULE", "NONDEFAULTRULE", "ARRAY"]);
const UNNAMED_BLOCKS = new Set(["PROPERTYDEFINITIONS", "SPACING", "IRDROP", "NOISETABLE"]);

class LefReader {
  readonly layers: Layer[] = [];
  readonly vias: Via[] = [];
  readonly sites = new Map<string, Site>();
  readonly macros = new Map<string, Macro>();
  perMicron = USUAL_UNITS;
  grid = 1;

  read({ file, text }: LefFile): void {
    const tokens = new LefTokens(text, file, () => this.perMicron);
    while (!tokens.isDone) {
      const keyword = tokens.keyword();
      if (keyword === "END") return;
      if (keyword !== ";") this.readStatement(keyword, tokens);
    }
  }

  private readStatement(keyword: string, tokens: LefTokens): void {
    if (keyword === "UNITS") this.readUnits(tokens);
    else if (keyword === "LAYER") {
      const layer = readLayer(tokens);
      if (!this.layers.some(({ name }) => name === layer.name)) this.layers.push(layer);
    } else if (keyword === "VIA") this.readVia(tokens);
    else if (keyword === "SITE") this.readSite(tokens);
    else if (keyword === "MACRO") {
      const macro = readMacro(tokens, this);
      this.macros.set(macro.name, macro);
    } else if (NAMED_BLOCKS.has(keyword)) tokens.skipBlock(tokens.word());
    else if (UNNAMED_BLOCKS.has(keyword)) tokens.skipBlock(keyword);
    else if (keyword === "BEGINEXT") while (tokens.keyword() !== "ENDEXT");
    else if (!/^[A-Z]+$/.test(keyword)) tokens.fail("a statement", keyword);
    else {
      if (keyword === "MANUFACTURINGGRID") this.grid = Math.max(1, tokens.length());
      tokens.rest();
    }
  }

  private readUnits(tokens: LefTokens): void {
    tokens.block("UNITS", (keyword) => {
      if (keyword === "DATABASE" && tokens.accept("MICRONS")) {
        const perMicron = tokens.number();
        if (!Number.isInteger(perMicron) || perMicron < 1)
          tokens.fail("a whole number of units", `${perMicron}`);
        if (this.layers.length === 0) this.perMicron = perMicron;
      }
      tokens.rest();
    });
  }

  private readVia(tokens: LefTokens): void {
    const name = tokens.word();
    while (["DEFAULT", "GENERATED", "TOPOFSTACKONLY"].some((word) => tokens.accept(word)));
    const shapes = readShapes(tokens, this, name);
    const [below, cut, above] = [...new Set(shapes.map(({ layer }) => layer))].sort(
      (a, b) => a - b,
    );
    if (below === undefined || cut === undefined || above === undefined) return;
    if (!this.vias.some((via) => via.name === name))
      this.vias.push({ name, below, cut, above, shapes });
  }

  private readSite(tokens: LefTokens): void {
    const name = tokens.word();
    tokens.block(name, (keyword) => {
      if (keyword === "SIZE") {
        const [width, height] = readSize(tokens);
        this.sites.set(name, { name, width, height });
      }
      tokens.rest();
    });
  }
}

/** Reads a technology LEF and any number of cell LEFs, in any order. Throws a `DesignError`. */
export function readLef(files: readonly LefFile[]): Lef {
  const reader = new LefReader();
  const hasLayers = ({ text }: LefFile): boolean => /\bTYPE\s+ROUTING\b/i.test(text);
  for (const file of [...files.filter(hasLayers), ...files.filter((one) => !hasLayers(one))])
    reader.read(file);
  const { perMicron, grid, vias, sites, macros } = reader;
  // Some files give a cut's size only in the vias that use it.
  const layers = reader.layers.map((layer, index) => {
    const cut = vias.flatMap(({ shapes }) => shapes).find((shape) => shape.layer === index);
    return layer.kind === "cut" && cut && !layer.width
      ? { ...layer, width: cut.x1 - cut.x0 }
      : layer;
  });
  const widths = layers.filter(({ kind }) => kind === "routing").map(({ width }) => width);
  const lambda = Math.max(grid, widths.length > 0 ? Math.round(Math.min(...widths) / 2) : 0);
  return { units: { perMicron, grid, lambda }, layers, vias, sites, macros };
}
