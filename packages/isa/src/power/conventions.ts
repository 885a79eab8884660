import { readBullet, type Bullet, type Conventions } from "../description/instructions";
import type { Field, Pattern } from "../description/model";
import { refuse } from "../problems";
import { withImpliedEffects } from "./implied";

/** Written in bytes, and stored without their low zeros. */
const IMPLIED_ZEROS = new Map([
  ["DS", 2],
  ["DQ", 4],
]);
/** Their immediate may be written signed or unsigned, as GNU `as` allows. */
const EITHER_SIGN = new Set(["addis", "addpcis", "cmpli"]);
const RECORD_BIT = 1n;

function scaled(field: Field, zeros: number): Field {
  return { ...field, pieces: [...field.pieces, { width: zeros }], kind: "signed" };
}

function operand(name: string, bullet: Bullet, field: (name: string) => Field): Field | undefined {
  const either = EITHER_SIGN.has(bullet.mnemonic);
  // Read as plain numbers, floating-point and vector registers would give silent nonsense.
  if (/^[FV]R[ABCST]p?$/.test(name) && !field(name).file) {
    refuse("isa-unknown", { what: "register file for", name, like: "" }, bullet.src);
  }
  if (name === "target_addr") {
    const offset = scaled(field(bullet.syntax === name ? "LI" : "BD"), 2);
    return { ...offset, name, kind: bullet.fixed.get("AA") ? "signed" : "relative" };
  }
  if (name === "D" && bullet.mnemonic === "addpcis") {
    const pieces = ["d0", "d1", "d2"].flatMap((part) => field(part).pieces);
    return { name, pieces, kind: "either", forms: [] };
  }
  if (name === "mb" || name === "me") {
    // The top bit is stored last.
    const low = field(name).pieces[0]?.low ?? 0;
    const pieces = [
      { low, width: 1 },
      { low: low + 1, width: 5 },
    ];
    return { ...field(name), pieces };
  }
  const zeros = IMPLIED_ZEROS.get(name);
  if (zeros) return scaled(field(name), zeros);
  if (name === "SI" || name === "D") return { ...field(name), kind: either ? "either" : "signed" };
  return name === "UI" && either ? { ...field(name), kind: "either" } : undefined;
}

/** What Power's manual takes as known. `table` has the opcodes that the bullets do not give. */
export function powerConventions(table?: ReadonlyMap<string, readonly Pattern[]>): Conventions {
  return {
    operand,
    complete: withImpliedEffects,
    opcodes({ mnemonic, fixed }, { bullets }) {
      if (!table || fixed.has("PO")) return undefined;
      const own = table.get(mnemonic);
      if (own) return [...own];
      // Spellings that differ only in the fields that they fix share the first one's row.
      const first = bullets[0] && fixed.size > 0 ? readBullet(bullets[0]).mnemonic : "";
      const rows = table.get(mnemonic.replace(/\.$/, "")) ?? table.get(first) ?? [];
      const records = mnemonic.endsWith(".") && fixed.size === 0 ? RECORD_BIT : 0n;
      return rows.map(({ mask, match }) => ({ mask: mask | records, match: match | records }));
    },
  };
}
