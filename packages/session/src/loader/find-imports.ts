import type { SourceLocation } from "@lateen/netlist";
import {
  tokTypes,
  type Expression,
  type Node,
  type Program,
  type Statement,
  type Token,
} from "acorn";
import { splitSpecifier } from "./import-types";

/** The user's place for a position in the compiled code. */
export type Place = (line: number, column: number) => SourceLocation;

/** Sucrase's output, wrapped in a function. */
export interface ParsedModule {
  readonly program: Program;
  readonly tokens: readonly Token[];
}

export interface StaticImport {
  readonly specifier: string;
  readonly src: SourceLocation;
  /** The imported names that the module uses, each with a place where it does. */
  readonly names: ReadonlyMap<string, SourceLocation>;
}

/** A statement of the form `var variable = callee(argument);` or `callee(argument);`. */
interface Call {
  readonly variable: string | undefined;
  readonly callee: Node & { readonly name: string };
  readonly argument: string;
}

function callIn(statement: Statement): Call | undefined {
  let variable: string | undefined;
  let call: Expression | null | undefined;
  if (statement.type === "ExpressionStatement") call = statement.expression;
  if (statement.type === "VariableDeclaration") {
    const [first] = statement.declarations;
    if (first?.id.type === "Identifier") [variable, call] = [first.id.name, first.init];
  }
  if (call?.type !== "CallExpression" || call.callee.type !== "Identifier") return undefined;
  const [given] = call.arguments;
  const argument =
    given?.type === "Identifier" ? given.name : given?.type === "Literal" && given.value;
  return typeof argument === "string" ? { variable, callee: call.callee, argument } : undefined;
}

function statementsOf({ body: [wrapper] }: Program): readonly Statement[] {
  const wrapped = wrapper?.type === "ExpressionStatement" ? wrapper.expression : undefined;
  return wrapped?.type === "FunctionExpression" ? wrapped.body.body : [];
}

/**
 * Sucrase turns each import into a `require` at the top level, and each use of an imported name
 * into a member of a variable whose name the user's text does not have.
 */
export function findImports(
  { program, tokens }: ParsedModule,
  sourceLines: readonly string[],
  place: Place,
): StaticImport[] {
  const placeOf = ({ loc }: Node | Token): SourceLocation =>
    place(loc?.start.line ?? 1, (loc?.start.column ?? 0) + 1);
  const imports: StaticImport[] = [];
  const namesByVariable = new Map<unknown, Map<string, SourceLocation>>();

  for (const statement of statementsOf(program)) {
    const { variable, callee, argument = "" } = callIn(statement) ?? {};
    let names =
      callee?.name === "_interopRequireDefault" ? namesByVariable.get(argument) : undefined;
    if (callee?.name === "require") {
      const start = placeOf(callee);
      const line = sourceLines[start.line - 1] ?? "";
      const isUsersOwnCall = line.startsWith("require", start.column - 1);
      if (isUsersOwnCall) continue;
      // The opening quote, counting from 1.
      const column = line.lastIndexOf(splitSpecifier(argument).specifier);
      names = new Map();
      imports.push({ specifier: argument, src: column > 0 ? { ...start, column } : start, names });
    }
    if (variable && names) namesByVariable.set(variable, names);
  }

  const wordAt = (index: number): unknown => {
    const token = tokens[index] as (Token & { value: unknown }) | undefined;
    return token?.type === tokTypes.name || token?.type.keyword ? token.value : undefined;
  };
  tokens.forEach((token, index) => {
    const names = namesByVariable.get(wordAt(index));
    const name = names && tokens[index + 1]?.type === tokTypes.dot ? wordAt(index + 2) : undefined;
    if (typeof name === "string" && !names?.has(name)) names?.set(name, placeOf(token));
  });
  return imports;
}
