import type { LibraryCell } from "@lateen/gates";
import { catalogueOf } from "@lateen/timing";
import type { InstancePin } from "../database/connections";
import { Editor, type Buffer } from "../database/editor";
import type { Instance } from "../database/layout";
import type { Point } from "../geometry";
import { SiteMap } from "../place/sites";
import { isBuffer, ordinaryBuffers } from "../technology/kit";
import type { Macro } from "../technology/technology";
import type { TimingContext } from "./placed-timing";

/** A cell as both files describe it. */
export interface Choice {
  readonly macro: Macro;
  readonly cell: LibraryCell;
}

/** The cells that repairs choose from, and the edits that they make, within the room that is left. */
export class Workshop {
  readonly editor: Editor;
  /** The smallest first. */
  readonly buffers: readonly Choice[];
  edits = 0;
  /** The width of row that may still be filled. */
  private room: number;

  /** `fullness` is the share of the rows that cells may fill after the repairs. */
  constructor(
    readonly context: TimingContext,
    fullness: number,
  ) {
    const { layout, library } = context;
    const sites = new SiteMap(layout);
    this.editor = new Editor(layout);
    this.buffers = this.choices(
      ordinaryBuffers(layout.technology, library).map(({ name }) => name),
    );
    this.room =
      sites.site.width *
      sites.widths.reduce((left, width) => left - width, fullness * sites.freeSites());
  }

  choices(names: readonly string[]): Choice[] {
    const { layout, library } = this.context;
    return names.flatMap((name) => {
      const [macro, cell] = [layout.technology.macros.get(name), library.cells.get(name)];
      return macro && cell ? [{ macro, cell }] : [];
    });
  }

  /** The cells that could stand in an instance's place, the smallest first. */
  sizesOf({ macro, status, role }: Instance): readonly Choice[] {
    const { library } = this.context;
    const cell = library.cells.get(macro.name);
    if (!cell || status === "fixed" || role === "clock") return [];
    const family = catalogueOf(library).familyOf.get(cell.name) ?? [];
    const choices = isBuffer(cell) ? this.buffers : this.choices(family.map(({ name }) => name));
    return choices.filter((choice) =>
      [...cell.pins.keys()].every((pin) => choice.cell.pins.has(pin)),
    );
  }

  resize(instance: Instance, macro: Macro): boolean {
    if (!this.take(macro.width - instance.macro.width)) return false;
    this.editor.resize(instance, macro);
    return true;
  }

  insertBuffer(
    name: string,
    macro: Macro,
    centre: Point,
    sinks: readonly InstancePin[],
  ): Buffer | undefined {
    return this.take(macro.width)
      ? this.editor.insertBuffer(name, macro, centre, sinks)
      : undefined;
  }

  /** Gives a function that takes back every edit made from now on. */
  checkpoint(): () => void {
    const { instances, nets } = this.context.layout;
    const saved = instances.map(({ macro, nets: own, status }) => ({
      macro,
      nets: [...own],
      status,
    }));
    const { room, edits } = this;
    const netCount = nets.length;
    return () => {
      instances.length = saved.length;
      nets.length = netCount;
      instances.forEach((instance, index) => Object.assign(instance, saved[index]));
      Object.assign(this, { room, edits });
    };
  }

  private take(width: number): boolean {
    if (width > Math.max(0, this.room)) return false;
    this.room -= width;
    this.edits++;
    return true;
  }
}
