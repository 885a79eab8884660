// Concurrent assertions.
import { constant } from "../evaluate/pure";
import { Fault, fault, illegal, unsupported } from "../fault";
import { DEEPEST_CALL } from "../limits";
import type { Member, PropertySyntax } from "../syntax/nodes";
import { BIT, rootVariable } from "../tree";
import type {
  ConcurrentAssertion,
  EventControl,
  Expression,
  Place,
  Property,
  Sequence,
  Span,
} from "../tree";
import { asPropertyArguments, templateFrame } from "./calls";
import { integerOf } from "./constants";
import { asCondition } from "./draft";
import type { Frame } from "./frame";
import { find } from "./names";
import { logical } from "./operators";
import { bindEvents } from "./system-calls";

const COMBINATIONS = new Set(["and", "or", "intersect", "within", "throughout"]);

function sameClock(a: EventControl, b: EventControl): boolean {
  const same = ({ edge, expression }: EventControl["events"][number], at: number): boolean => {
    const other = b.events[at];
    return (
      other !== undefined &&
      edge === other.edge &&
      rootVariable(expression) === rootVariable(other.expression)
    );
  };
  return a.events.length === b.events.length && a.events.every(same);
}

function spanOf(frame: Frame, { value, high }: Member): Span {
  const min = integerOf(frame, value);
  const max = !high ? min : high.kind === "dollar" ? Infinity : integerOf(frame, high);
  if (min < 0 || max < min)
    throw illegal("a range of cycles must not be negative, and must rise", value.place);
  return { min, max };
}

const always = (place: Place): Sequence => ({
  kind: "boolean",
  condition: constant(1n, BIT, place),
  place,
});
const asProperty = (sequence: Sequence): Property => ({
  kind: "sequence",
  sequence,
  place: sequence.place,
});

/** Binds one assertion's property, and takes its clock and its `disable iff` out of it. */
class PropertyBinder {
  clock: EventControl | undefined;
  disable: Expression | undefined;
  private depth = 0;

  property(frame: Frame, syntax: PropertySyntax): Property {
    const { place } = syntax;
    switch (syntax.kind) {
      case "expression":
      case "instance":
        return this.term(frame, syntax);
      case "clocked": {
        const clock = bindEvents(frame, syntax.events, place);
        if (this.clock && !sameClock(this.clock, clock))
          throw unsupported("a property with two clocks", place);
        this.clock = clock;
        return this.property(frame, syntax.operand);
      }
      case "disabled": {
        const condition = asCondition(frame.draft(syntax.condition));
        this.disable = this.disable ? logical("||", this.disable, condition, place) : condition;
        return this.property(frame, syntax.operand);
      }
      case "choice": {
        const { whenTrue, whenFalse } = syntax;
        const condition = asCondition(frame.draft(syntax.condition));
        return {
          kind: "choice",
          condition,
          whenTrue: this.property(frame, whenTrue),
          whenFalse: whenFalse && this.property(frame, whenFalse),
          place,
        };
      }
      case "then": {
        const first = syntax.first && this.sequence(frame, syntax.first);
        return asProperty({
          kind: "then",
          first,
          span: spanOf(frame, syntax.span),
          second: this.sequence(frame, syntax.second),
          place,
        });
      }
      case "repetition":
        return asProperty({
          kind: "repetition",
          style: syntax.style,
          operand: this.sequence(frame, syntax.operand),
          span: spanOf(frame, syntax.span),
          place,
        });
      case "infix":
        return this.infix(frame, syntax);
      case "prefix":
        return this.prefix(frame, syntax);
      case "unsupported":
        throw unsupported(syntax.construct, place);
    }
  }

  private sequence(frame: Frame, syntax: PropertySyntax): Sequence {
    const property = this.property(frame, syntax);
    if (property.kind !== "sequence")
      throw illegal("a sequence must stand here, not a property", syntax.place);
    return property.sequence;
  }

  private term(
    frame: Frame,
    syntax: Extract<PropertySyntax, { kind: "expression" | "instance" }>,
  ): Property {
    const { place } = syntax;
    const written = syntax.kind === "instance" ? syntax.name : syntax.expression;
    const name = written.kind === "call" ? written.callee : written;
    const isKnown = name.kind === "name" && (name.from !== undefined || frame.lookup(name.name));
    const meaning = isKnown ? find(frame, name)?.meaning : undefined;
    if (meaning?.kind === "actual") return this.property(meaning.frame, meaning.value);
    if (meaning?.kind !== "template") {
      if (syntax.kind === "instance")
        throw fault("wrong-kind", { name: "this", wanted: "a sequence or property" }, place);
      return asProperty({ kind: "boolean", condition: asCondition(frame.draft(written)), place });
    }
    if (++this.depth > DEEPEST_CALL) throw unsupported("a recursive property", place);
    const args =
      syntax.kind === "instance"
        ? syntax.args
        : asPropertyArguments(written.kind === "call" ? written.args : []);
    return this.property(templateFrame(frame, meaning, args, place), meaning.item.body);
  }

  private infix(
    frame: Frame,
    { operator, place, ...sides }: Extract<PropertySyntax, { kind: "infix" }>,
  ): Property {
    if (operator === "|->" || operator === "|=>") {
      return {
        kind: "implication",
        antecedent: this.sequence(frame, sides.left),
        nextCycle: operator === "|=>",
        consequent: this.property(frame, sides.right),
        place,
      };
    }
    const [left, right] = [this.property(frame, sides.left), this.property(frame, sides.right)];
    if (COMBINATIONS.has(operator) && left.kind === "sequence" && right.kind === "sequence") {
      return asProperty({
        kind: "combination",
        operator: operator as "and",
        left: left.sequence,
        right: right.sequence,
        place,
      });
    }
    const implies = (a: Property, b: Property): Property => ({
      kind: "either",
      left: { kind: "not", operand: a, place },
      right: b,
      place,
    });
    if (operator === "and" || operator === "or")
      return { kind: operator === "and" ? "both" : "either", left, right, place };
    if (operator === "implies") return implies(left, right);
    if (operator === "iff")
      return { kind: "both", left: implies(left, right), right: implies(right, left), place };
    throw unsupported(operator, place);
  }

  private prefix(
    frame: Frame,
    { operator, operand, span, place }: Extract<PropertySyntax, { kind: "prefix" }>,
  ): Property {
    if (operator === "not") return { kind: "not", operand: this.property(frame, operand), place };
    if (operator === "weak") return this.property(frame, operand);
    if (operator === "first_match")
      return asProperty({ kind: "firstMatch", operand: this.sequence(frame, operand), place });
    const consequent = this.property(frame, operand);
    if (operator !== "nexttime" && operator !== "always") throw unsupported(operator, place);
    const usual = operator === "always" ? { min: 0, max: Infinity } : { min: 1, max: 1 };
    const antecedent: Sequence = {
      kind: "then",
      span: span ? spanOf(frame, span) : usual,
      second: always(place),
      place,
    };
    return { kind: "implication", antecedent, nextCycle: false, consequent, place };
  }
}

function defaults(
  frame: Frame,
  place: Place,
): { clock?: EventControl | undefined; disable?: Expression | undefined } {
  const found: ReturnType<typeof defaults> = {};
  for (let level: Frame | undefined = frame; level; level = level.parent) {
    for (const item of level.table.defaults) {
      if (item.kind === "defaultDisable")
        found.disable ??= asCondition(level.draft(item.condition));
      else
        found.clock ??= bindEvents(
          level,
          item.events ?? [{ expression: { kind: "name", name: item.name ?? "", place } }],
          place,
        );
    }
  }
  return found;
}

/** `inProcedure` leaves the clock to the block around, if the property names none. */
export function bindProperty(
  frame: Frame,
  syntax: PropertySyntax,
  inProcedure: boolean,
): Pick<ConcurrentAssertion, "clock" | "disable" | "property"> {
  const binder = new PropertyBinder();
  let property: Property;
  try {
    property = binder.property(frame, syntax);
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.diagnostic.code !== "unsupported") throw thrown;
    property = {
      kind: "unsupported",
      construct: `${thrown.diagnostic.args?.construct}`,
      place: thrown.place,
    };
  }
  const usual = defaults(frame, syntax.place);
  return {
    property,
    clock: binder.clock ?? (inProcedure ? undefined : usual.clock),
    disable: binder.disable ?? usual.disable,
  };
}
