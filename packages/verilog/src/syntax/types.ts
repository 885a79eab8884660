import { tags, type Cursor } from "./cursor";
import type { Declarator, Dimension, Expr, StructSyntax, TypeSyntax } from "./nodes";

const TYPE_KEYWORDS =
  tags(`bit logic reg byte shortint int longint integer time real realtime shortreal
  string event void`);
const OTHER_STARTS = tags("enum struct union type chandle virtual");
const NO_DIMENSIONS: readonly Dimension[] = [];

export function startsKeywordType(tag: string): boolean {
  return TYPE_KEYWORDS.has(tag) || OTHER_STARTS.has(tag);
}

/** The distance of the name that follows a type's name here, or 0 if the tokens are not that. */
export function pastNamedType(cursor: Cursor): number {
  if (!cursor.is("#name") && cursor.token.text !== "$unit") return 0;
  let at = 1;
  for (;;) {
    if (cursor.peek(at) === "#" && cursor.peek(at + 1) === "(") at = cursor.pastGroup(at + 1);
    if (cursor.peek(at) !== "::") break;
    at += 2;
  }
  at = cursor.pastDimensions(at);
  return cursor.peek(at) === "#name" ? at : 0;
}

/** Reads data types and declarators. It is given the parser of expressions, which also uses it. */
export class TypeParser {
  constructor(private readonly expression: (cursor: Cursor) => Expr) {}

  /** `name` or `package::name`. */
  name(cursor: Cursor): Expr {
    const { place } = cursor;
    const first = cursor.is("#system") ? cursor.advance().text : cursor.name();
    if (!cursor.eat("::")) return { kind: "name", name: first, from: undefined, place };
    const name = cursor.name();
    if (!cursor.is("::")) return { kind: "name", name, from: first, place };
    while (cursor.eat("::")) cursor.advance();
    return { kind: "unsupported", construct: "a class", place };
  }

  /** A type, or the sign and dimensions of an implicit one, which may be nothing at all. */
  optionalType(cursor: Cursor): TypeSyntax {
    if (startsKeywordType(cursor.token.tag) || pastNamedType(cursor) > 0)
      return this.dataType(cursor);
    const { place } = cursor;
    return {
      kind: "implicit",
      signed: this.signing(cursor),
      dimensions: this.dimensions(cursor),
      place,
    };
  }

  dataType(cursor: Cursor): TypeSyntax {
    const { tag, place } = cursor.token;
    if (tag === "signed" || tag === "unsigned") return this.optionalType(cursor);
    if (TYPE_KEYWORDS.has(tag)) {
      cursor.advance();
      return {
        kind: "keyword",
        keyword: tag,
        signed: this.signing(cursor),
        dimensions: this.dimensions(cursor),
        place,
      };
    }
    cursor.enter();
    if (tag === "enum") return cursor.leave(this.enumeration(cursor));
    if (tag === "struct" || tag === "union") return cursor.leave(this.structure(cursor, tag));
    return cursor.leave(this.reference(cursor));
  }

  private reference(cursor: Cursor): TypeSyntax {
    const { place } = cursor;
    const refused = (construct: string): TypeSyntax => ({
      kind: "unsupported",
      construct,
      dimensions: [],
      place,
    });
    if (cursor.eat("chandle")) return refused("chandle");
    if (cursor.eat("type")) {
      cursor.expect("(");
      const operand = this.expression(cursor);
      cursor.expect(")");
      return { kind: "typeOf", operand, dimensions: NO_DIMENSIONS, place };
    }
    const isVirtual = cursor.eat("virtual");
    if (isVirtual) cursor.eat("interface");
    let name = this.name(cursor);
    const hasParameters = cursor.eat("#");
    if (hasParameters) cursor.skipGroup();
    while (cursor.eat("::")) cursor.advance();
    // The type of an interface, perhaps of one in an array: `typedef bus[0].word_t word_t`.
    while (cursor.peek(cursor.pastDimensions(0)) === ".") {
      for (const { left } of this.dimensions(cursor))
        name = left ? { kind: "index", base: name, index: left, place } : name;
      cursor.advance();
      name = { kind: "member", base: name, name: cursor.name(), place };
    }
    if (isVirtual || hasParameters) return refused(isVirtual ? "a virtual interface" : "a class");
    return { kind: "named", name, dimensions: this.dimensions(cursor), place };
  }

  private signing(cursor: Cursor): boolean | undefined {
    return cursor.eat("signed") ? true : cursor.eat("unsigned") ? false : undefined;
  }

  private enumeration(cursor: Cursor): TypeSyntax {
    const { place } = cursor.advance();
    const base = cursor.is("{")
      ? undefined
      : cursor.is("[")
        ? this.optionalType(cursor)
        : this.dataType(cursor);
    cursor.expect("{");
    const members = this.declarators(cursor);
    cursor.expect("}");
    return { kind: "enum", base, members, dimensions: this.dimensions(cursor), place };
  }

  private structure(cursor: Cursor, kind: "struct" | "union"): TypeSyntax {
    const { place } = cursor.advance();
    const tagged = cursor.eat("tagged");
    const packed = cursor.eat("packed");
    const signed = this.signing(cursor);
    const fields: StructSyntax["fields"][number][] = [];
    cursor.expect("{");
    do {
      while (cursor.is("(*")) cursor.skipGroup();
      if (!cursor.eat("rand")) cursor.eat("randc");
      fields.push({ type: this.dataType(cursor), declarators: this.declarators(cursor) });
      cursor.expect(";");
    } while (!cursor.eat("}"));
    const dimensions = this.dimensions(cursor);
    if (tagged) return { kind: "unsupported", construct: "a tagged union", dimensions, place };
    return { kind, packed, signed, fields, dimensions, place };
  }

  dimensions(cursor: Cursor): readonly Dimension[] {
    if (!cursor.is("[")) return NO_DIMENSIONS;
    const dimensions: Dimension[] = [];
    while (cursor.is("[")) {
      const { place } = cursor.advance();
      if (cursor.eat("*")) dimensions.push({ wildcard: true, place });
      else {
        const left = cursor.is("]") ? undefined : this.expression(cursor);
        dimensions.push({
          left,
          right: cursor.eat(":") ? this.expression(cursor) : undefined,
          place,
        });
      }
      cursor.expect("]");
    }
    return dimensions;
  }

  declarator(cursor: Cursor): Declarator {
    const { place } = cursor;
    const name = cursor.name();
    const dimensions = this.dimensions(cursor);
    return { name, dimensions, initial: cursor.eat("=") ? this.initial(cursor) : undefined, place };
  }

  /** A parameter's value may be `min:typ:max`. */
  private initial(cursor: Cursor): Expr {
    const first = this.expression(cursor);
    if (!cursor.eat(":")) return first;
    const typical = this.expression(cursor);
    cursor.expect(":");
    this.expression(cursor);
    return typical;
  }

  declarators(cursor: Cursor): Declarator[] {
    const declarators = [this.declarator(cursor)];
    while (cursor.eat(",")) declarators.push(this.declarator(cursor));
    return declarators;
  }
}
