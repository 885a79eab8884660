// User-defined primitives.
import { illegal } from "../fault";
import type { Place, Primitive, PrimitiveRow } from "../tree";
import type { Cursor } from "./cursor";
import { parseAttributes, parseExpression } from "./expressions";

function parseInitial(cursor: Cursor): Primitive["initial"] {
  const value = parseExpression(cursor);
  if (value.kind !== "number") throw illegal("a primitive starts at 0, 1 or 1'bx", value.place);
  return typeof value.value !== "bigint" ? "x" : value.value & 1n ? "1" : "0";
}

/** From the primitive's name to its `endprimitive`. */
export function parsePrimitive(cursor: Cursor): Primitive {
  const { place } = cursor;
  const name = cursor.name();
  let sequential = false;
  let initial: Primitive["initial"] = "x";
  const declared = (): void => {
    parseAttributes(cursor);
    while (["input", "output", "initial", "wire"].includes(cursor.token.tag)) cursor.advance();
    if (cursor.eat("reg")) sequential = true;
    cursor.name();
    if (cursor.eat("=")) initial = parseInitial(cursor);
  };
  cursor.expect("(");
  const inputCount = cursor.list(declared).length - 1;
  cursor.expect(")");
  cursor.expect(";");
  while (!cursor.eat("table")) {
    cursor.list(declared);
    cursor.expect(";");
  }
  const rows: PrimitiveRow[] = [];
  while (!cursor.eat("endtable")) {
    const start = cursor.place;
    let text = "";
    while (!cursor.is(";") && !cursor.is("#end") && !cursor.is("endtable"))
      text += cursor.advance().text;
    cursor.expect(";");
    rows.push(parseRow(text.toLowerCase(), inputCount, sequential, start));
  }
  cursor.expect("endprimitive");
  cursor.endLabel(name);
  return { name, inputCount, sequential, initial, rows, place };
}

function parseRow(
  text: string,
  inputCount: number,
  sequential: boolean,
  place: Place,
): PrimitiveRow {
  const [, given = "", state, output] =
    /^((?:\([01x?b]{2}\)|[01x?brfpn*])*)(?::([01x?b]))?:([01x-])$/.exec(text) ?? [];
  const inputs = (given.match(/\(..\)|./g) ?? []).map((one) => one.replace(/[()]/g, ""));
  if (!output || inputs.length !== inputCount || (state !== undefined) !== sequential) {
    throw illegal(
      `each row of this table needs ${inputCount} inputs, ${sequential ? "the state " : ""}and the output`,
      place,
    );
  }
  return { inputs, state, output };
}
