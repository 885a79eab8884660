import { pass, type CellId, type NetId, type NetlistEditor } from "lateen/netlist";
import type { RegisterCell } from "lateen/netlist";

/** Or synthesis would see that the copies are alike, and merge them again. */
const KEEP = { keep: true };

function triple(design: NetlistEditor, id: CellId, register: RegisterCell): void {
  const { out, enable, data } = register;
  const { name = `register${id}` } = design.net(out);
  // In place of holding its own value, a copy takes the voted one, which mends an upset at once.
  const next =
    enable === undefined
      ? data
      : design.add({ kind: "mux", select: enable, whenTrue: data, whenFalse: out }, out);
  const attributes = { ...register.attributes, ...KEEP };
  const [a, b, c] = ["a", "b", "c"].map((letter) =>
    design.add({ ...register, name: undefined, data: next, enable: undefined, attributes }, out, {
      name: `${name}_copy_${letter}`,
      attributes: { ...design.net(out).attributes, ...KEEP },
    }),
  ) as [NetId, NetId, NetId];

  const gate = (kind: "and" | "or", x: NetId, y: NetId): NetId =>
    design.add({ kind, a: x, b: y }, out);
  design.replace(id, { kind: "or", a: gate("and", a, b), b: gate("and", c, gate("or", a, b)) });
}

/**
 * Makes three copies of each chosen register, and takes the majority. `select` names the registers
 * or their signals; by default it is all of them.
 */
export default pass(
  "Triple redundancy",
  (design, { select }) => {
    const { cells, nets } = design.select(select);
    // A signal may get its register's value through wires, or be made of several registers.
    const isWire = ({ kind }: { kind: string }): boolean =>
      ["buf", "slice", "concat"].includes(kind);
    let count = 0;
    for (const id of new Set([...cells, ...design.cone(nets, "back", isWire)])) {
      const cell = design.cell(id);
      if (cell.kind !== "register") continue;
      triple(design, id, cell);
      design.report(`${design.path(cell.out)} has three copies`, design.net(cell.out));
      count++;
    }
    if (count === 0) design.fail(`"${select}" selects no register`);
  },
  { select: "*/t:$*dff*" },
);
