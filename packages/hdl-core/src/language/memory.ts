import { bitLength, type Attributes, type WordType } from "@lateen/netlist";
import { here, namingSite, type Site } from "../source/site";
import { assign } from "./assign";
import { nameFrom, type Body, type NameOptions, type Named } from "./body";
import { bundle, input, instantiate, output, type Interface } from "./bundle";
import { COMB, clockedDomain, type DomainState } from "./domains";
import { forbidProofWrite } from "./formal";
import { BIT, both, cast, concat, constNode, literal, operator, part, truth } from "./node";
import type { Node, SignalNode } from "./node";
import { position } from "./operators";
import { checkOptions } from "./options";
import { encodePlain } from "./plain";
import { bitCount, fail, wholeNumber } from "./report";
import { Shape, shapeOf, type ShapeLike } from "./shape";
import { NODE, labelled, nodeOf, type Data, type Value, type ValueLike } from "./value";
import { nodeFor, view, type Assignable, type Constant } from "./views";

export interface MemoryOptions<T> extends NameOptions {
  /** The first rows at power-up. The others hold 0. A reset leaves a memory as it is. */
  readonly init?: Iterable<Constant<T>>;
}

export interface WriteOptions {
  /** One bit for each equal share of the row, least significant first: 4 bits for bytes of 32. */
  readonly mask?: Value;
  readonly domain?: string;
}

export interface ReadOptions extends NameOptions {
  /** The output holds its value while this is low. */
  readonly enable?: ValueLike;
  readonly domain?: string;
  /**
   * The writes whose data a read of the same row at the same edge returns: `true` for all in the
   * domain. By default it returns the old data.
   */
  readonly transparent?: boolean | readonly object[];
}

/** The signals of a read port. `enable` is high unless something drives it. */
export interface ReadPort<T> {
  readonly address: Value;
  readonly enable: Value;
  readonly data: T;
}

/** The signals of a write port. `enable` has one bit for each share of the row. */
export interface WritePort<T> {
  readonly address: Value;
  readonly enable: Value;
  readonly data: T;
}

/** A read port as the reader sees it. With no memory behind it, a bench can stand in for one. */
export function readPort<T extends Data = Value>(
  shape: ShapeLike<T>,
  addressWidth: number,
): Interface<ReadPort<T>> {
  return bundle({
    address: output(addressWidth),
    enable: output(1, { init: 1 }),
    data: input(shape),
  });
}

/** A write port as the writer sees it. Each `granularity` bits of the row get an enable. */
export function writePort<T extends Data = Value>(
  shape: ShapeLike<T>,
  addressWidth: number,
  granularity?: number,
): Interface<WritePort<T>> {
  const lanes = laneCount(shapeOf(shape).width, granularity, here());
  return bundle({ address: output(addressWidth), enable: output(lanes), data: output(shape) });
}

function laneCount(width: number, granularity: number | undefined, site: Site): number {
  if (granularity === undefined) return 1;
  if (width % wholeNumber(granularity, "a granularity", site, 1) === 0) return width / granularity;
  return fail(site, {
    code: "bad-memory",
    message: `a row of ${bitCount(width)} cannot be written ${bitCount(granularity)} at a time`,
  });
}

export interface MemoryWrite {
  readonly handle: object;
  readonly address: Node;
  readonly data: Node;
  readonly enable: Node;
  readonly domain: DomainState;
  readonly site: Site;
}

export interface MemoryState extends Named {
  readonly handle: object;
  readonly owner: Body;
  readonly word: WordType;
  readonly depth: number;
  readonly init: readonly bigint[];
  readonly attributes: Attributes | undefined;
  readonly writes: MemoryWrite[];
  readonly site: Site;
}

/** 256 MiB. */
const MAX_MEMORY_BITS = 2 ** 31;

/**
 * Rows of one shape, with any number of ports. A read out of range gives 0 and such a write is
 * dropped; of two writes to one bit at one edge, the later wins.
 */
export class Memory<T extends Data = Value> {
  /** The shape of a row. */
  readonly shape: Shape<T>;
  /** The number of rows. */
  readonly depth: number;
  /** The bits needed to address every row. */
  readonly addressWidth: number;
  readonly #state: MemoryState;

  /** Memories come from `m.memory`. */
  constructor(body: Body, word: WordType, depth: number, options: MemoryOptions<T>, site: Site) {
    body.requireOpen(site);
    checkOptions(options, "memory", site);
    wholeNumber(word.width, "the width of a row", site, 1);
    this.shape = new Shape(word);
    this.depth = wholeNumber(depth, "a memory's depth", site, 1);
    this.addressWidth = bitLength(BigInt(depth - 1));
    const refuse = (message: string): never => fail(site, { code: "bad-memory", message });
    if (depth * Math.max(8, word.width) > MAX_MEMORY_BITS) refuse("a memory holds at most 256 MiB");
    const init = Array.from(options.init ?? [], (row) => encodePlain(word, row, site));
    if (init.length > depth) refuse(`init has ${init.length} rows, but the memory only ${depth}`);
    const { attributes } = options;
    const named = nameFrom(options, site, "memory");
    this.#state = {
      ...named,
      handle: this,
      owner: body,
      word,
      depth,
      init,
      attributes,
      writes: [],
      site,
    };
    body.memories.push(this.#state);
  }

  #read(address: Node, site: Site): Node {
    return {
      kind: "memoryRead",
      ...this.#state.word,
      operands: [address],
      site,
      memory: this.#state,
    };
  }

  /** The row at `address`, with no clock. */
  read(address: ValueLike): T {
    const site = here();
    return view(labelled(this.#read(addressOf(address, site), site), site));
  }

  /** A register that takes the row at `address` at each edge at which this statement is active. */
  readSync(address: ValueLike, options: ReadOptions = {}): T {
    const site = namingSite();
    checkOptions(options, "readSync", site);
    const { owner, word, name } = this.#state;
    const data = owner.signal(word, undefined, { ...options, resetLess: true }, site);
    Object.assign(data, nameFrom(options, site, `${name}_data`));
    this.#clockRead(data, addressOf(address, site), options, site);
    return view(data);
  }

  #clockRead(data: SignalNode, address: Node, options: ReadOptions, site: Site): void {
    const { owner, word } = this.#state;
    const domain = clockedDomain(owner, options.domain, site);
    const operands: Node[] = [];
    // A write that is described later can be transparent too.
    owner.finishers.push(() => operands.push(this.#bypassed(address, domain, options, site)));
    let next: Node = operator("buf", word, operands, site);
    if (options.enable !== undefined) {
      next = operator("mux", word, [truth(nodeOf(options.enable, site), site), next, data], site);
    }
    assign(data, view(next), { body: owner, domain, site });
    data.drivenBy = "a memory's read port";
  }

  #bypassed(address: Node, domain: DomainState, { transparent }: ReadOptions, site: Site): Node {
    const { writes, word, depth } = this.#state;
    const listed = typeof transparent === "object" ? transparent : [];
    const seen = writes.filter(
      (write) =>
        write.domain.clock === domain.clock &&
        (transparent === true || listed.includes(write.handle)),
    );
    if (listed.some((handle) => !seen.some((write) => write.handle === handle))) {
      fail(site, {
        code: "bad-memory",
        message: "a read can be transparent only to writes of its own memory and domain",
      });
    }
    const mayMiss = 2 ** address.width > depth;
    const inRange = mayMiss ? operator("lt", BIT, [address, literal(depth)], site) : undefined;
    let row = this.#read(address, site);
    for (const write of seen) {
      const hit = both(operator("eq", BIT, [address, write.address], site), inRange, site);
      const laneWidth = word.width / write.enable.width;
      const lanes = Array.from({ length: write.enable.width }, (_, lane) => {
        const written = both(hit, part(write.enable, lane, 1, site), site) as Node;
        const arms = [write.data, row].map((node) => part(node, lane * laneWidth, laneWidth, site));
        return operator("mux", { width: laneWidth, signed: false }, [written, ...arms], site);
      });
      row = lanes.length > 1 ? concat(lanes, site) : (lanes[0] as Node);
    }
    return row;
  }

  /**
   * Stores `data` at each edge at which this statement is active, so it goes inside `m.if`. The
   * result identifies the write for the `transparent` option of a read.
   */
  write(address: ValueLike, data: Assignable<T>, options: WriteOptions = {}): object {
    const handle = {};
    this.#write(handle, address, data, options, here());
    return handle;
  }

  #write(handle: object, address: unknown, row: unknown, options: WriteOptions, site: Site): void {
    const { owner, word, writes } = this.#state;
    owner.requireOpen(site);
    checkOptions(options, "write", site);
    forbidProofWrite(owner, this.#state, site);
    const domain = clockedDomain(owner, options.domain, site);
    const active = both(owner.activeCondition(site), domain.enable, site);
    const mask = options.mask === undefined ? undefined : nodeOf(options.mask, site);
    if (mask && word.width % mask.width !== 0) {
      fail(site, {
        code: "bad-memory",
        message: `a mask of ${bitCount(mask.width)} does not divide a row of ${bitCount(word.width)}`,
      });
    }
    const enable =
      mask && active
        ? operator("mux", mask, [active, mask, constNode(0n, mask)], site)
        : (mask ?? active ?? literal(1));
    const data = cast(nodeFor(word, row, site), word, site);
    writes.push({ handle, address: addressOf(address, site), data, enable, domain, site });
  }

  #portSignals<P extends WritePort<T>>(layout: Interface<P>, options: NameOptions, site: Site): P {
    const { owner, name } = this.#state;
    const port = instantiate(owner, layout, "wires", options, {
      ...site,
      holder: site.holder ?? name,
    });
    for (const member of [port.address, port.enable, port.data]) {
      const signal = member[NODE] as SignalNode;
      if (signal.flow === "forward") signal.isSink = true;
    }
    return port;
  }

  /** A read port as signals, to assign or to `m.connect`. `domain: "comb"` makes it unclocked. */
  readPort(options: Omit<ReadOptions, "enable"> = {}): ReadPort<T> {
    const site = namingSite();
    checkOptions(options, "readPort", site);
    const port = this.#portSignals(readPort(this.shape, this.addressWidth), options, site);
    const data: SignalNode = Object.assign(port.data[NODE] as SignalNode, { resetLess: true });
    const address = port.address[NODE];
    if (options.domain === COMB) {
      assign(data, view(this.#read(address, site)), { body: data.owner, domain: undefined, site });
      data.drivenBy = "a memory's read port";
    } else this.#clockRead(data, address, { ...options, enable: port.enable }, site);
    return port;
  }

  /** A write port as signals, with an enable for each `granularity` bits of the row. */
  writePort(
    options: NameOptions & { readonly domain?: string; readonly granularity?: number } = {},
  ): WritePort<T> {
    const site = namingSite();
    checkOptions(options, "writePort", site);
    laneCount(this.shape.width, options.granularity, site);
    const layout = writePort(this.shape, this.addressWidth, options.granularity);
    const port = this.#portSignals(layout, options, site);
    this.#write(port, port.address, port.data, { domain: options.domain, mask: port.enable }, site);
    return port;
  }
}

function addressOf(address: unknown, site: Site): Node {
  return position(nodeOf(address, site), "an address", site);
}
