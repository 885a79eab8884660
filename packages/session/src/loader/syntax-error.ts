import { transform } from "sucrase";

export interface ParserError extends Error {
  readonly pos?: number;
  readonly loc?: { readonly line: number; readonly column: number };
}

function errorIn(source: string): ParserError | undefined {
  try {
    transform(source, { transforms: ["typescript"] });
    return undefined;
  } catch (error) {
    return error as ParserError;
  }
}

/**
 * When the body of an arrow function does not parse, Sucrase tries the parameters as something
 * else and reports that failure, at the function's head. So wherever the head is sound, this
 * parses again from the body on, until the error is the body's own.
 */
export function innermostError(source: string, error: ParserError): ParserError {
  const arrow = error.pos === undefined ? -1 : source.indexOf("=>", error.pos);
  if (arrow < 0) return error;
  const head = source.slice(0, arrow + 2);
  if ((errorIn(`${head}{}`)?.pos ?? Infinity) <= arrow) return error;
  const body = head.replace(/[^\n]/g, " ") + source.slice(head.length);
  const inner = errorIn(body);
  return inner ? innermostError(body, inner) : error;
}
