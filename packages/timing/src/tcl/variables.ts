import { TclFault, type Value } from "./values";

/** A scalar or an array. Several frames hold the same one after `global` or `upvar`. */
export interface Variable {
  value?: Value | undefined;
  members?: Map<string, Value> | undefined;
}

type Frame = Map<string, Variable>;

function split(name: string): [base: string, key: string | undefined] {
  const open = name.endsWith(")") ? name.indexOf("(") : -1;
  return open < 0 ? [name, undefined] : [name.slice(0, open), name.slice(open + 1, -1)];
}

/** The global variables, and those of each procedure that is running. */
export class Variables {
  private readonly globals: Frame = new Map();
  private frames: Frame[] = [this.globals];

  get level(): number {
    return this.frames.length - 1;
  }

  /** The variable of this name at a level, made if need be. */
  variable(name: string, level = this.level): Variable {
    const frame = name.includes("::") ? this.globals : this.frames[level];
    if (!frame) throw new TclFault("there is no such level of procedure calls");
    const key = name.replace(/^::/, "");
    const variable = frame.get(key) ?? {};
    frame.set(key, variable);
    return variable;
  }

  find(name: string): Value | undefined {
    const [base, key] = split(name);
    const { value, members } = this.variable(base);
    return key === undefined ? value : members?.get(key);
  }

  exists(name: string): boolean {
    return this.find(name) !== undefined || this.variable(name).members !== undefined;
  }

  set(name: string, value: Value): Value {
    const [base, key] = split(name);
    const variable = this.variable(base);
    if (key === undefined ? variable.members : variable.value !== undefined)
      throw new TclFault(`the variable ${base} ${key === undefined ? "is" : "is not"} an array`);
    if (key === undefined) variable.value = value;
    else (variable.members ??= new Map()).set(key, value);
    return value;
  }

  unset(name: string): void {
    const [base, key] = split(name);
    const variable = this.variable(base);
    if (key === undefined) variable.value = variable.members = undefined;
    else variable.members?.delete(key);
  }

  /** Makes `local` another name for a variable of an outer level. */
  link(local: string, name: string, level: number): void {
    if (split(name)[1] !== undefined) throw new TclFault("upvar cannot name a member of an array");
    this.frames.at(-1)?.set(local, this.variable(name, level));
  }

  inNewFrame<T>(work: () => T): T {
    return this.using([...this.frames, new Map<string, Variable>()], work);
  }

  atLevel<T>(level: number, work: () => T): T {
    if (!this.frames[level]) throw new TclFault("there is no such level of procedure calls");
    return this.using(this.frames.slice(0, level + 1), work);
  }

  private using<T>(frames: Frame[], work: () => T): T {
    const before = this.frames;
    this.frames = frames;
    try {
      return work();
    } finally {
      this.frames = before;
    }
  }
}
