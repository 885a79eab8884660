// Which modules use which, judged from their text alone.
import type { ModuleSyntax } from "../syntax/items";
import type { Library } from "./library";

/** The first definition of each module, interface and program. */
export function allModules(library: Library): ModuleSyntax[] {
  return [...library.modules.values()].flatMap(([first]) =>
    first && first.definition.kind !== "primitive" ? first.definition : [],
  );
}

/** The named modules and all that they may instantiate. */
export function modulesUnder(library: Library, names: readonly string[]): ModuleSyntax[] {
  const reached = new Set(names);
  const modules: ModuleSyntax[] = [];
  for (const name of reached) {
    const definition = library.modules.get(name)?.[0]?.definition;
    if (!definition || definition.kind === "primitive") continue;
    modules.push(definition);
    for (const other of definition.mentions) reached.add(other);
  }
  return modules;
}

/** The names that `modules` instantiate, other than each its own, and those that files bind. */
export function mentionedBy(library: Library, modules: readonly ModuleSyntax[]): Set<string> {
  const bound = library.files.flatMap(({ items }) =>
    items.flatMap((item) => (item.kind === "bind" ? item.instances.module : [])),
  );
  return new Set([
    ...bound,
    ...modules.flatMap(({ name, mentions }) => [...mentions].filter((other) => other !== name)),
  ]);
}

/** The modules and programs that a simulator takes for tops. */
export function instantiatedNowhere(library: Library): ModuleSyntax[] {
  const modules = allModules(library);
  const mentioned = mentionedBy(library, modules);
  return modules.filter(({ name, kind }) => kind !== "interface" && !mentioned.has(name));
}
