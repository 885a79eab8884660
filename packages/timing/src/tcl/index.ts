import { CONTROL_COMMANDS } from "./control";
import { fileCommands, type ReadFile } from "./files";
import { Interpreter } from "./interpreter";
import { LIST_COMMANDS } from "./lists";
import { STRING_COMMANDS } from "./strings";

/** An interpreter with the language's own commands. */
export function newTcl(read: ReadFile = () => undefined): Interpreter {
  const language = { ...CONTROL_COMMANDS, ...LIST_COMMANDS, ...STRING_COMMANDS };
  return new Interpreter({ ...language, ...fileCommands(read) });
}
