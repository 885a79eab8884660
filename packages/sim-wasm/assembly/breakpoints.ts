// Breakpoints stop `advance` when any of a list of comparisons holds. The host builds every richer
// condition from these, by asking to hear of whatever could change its outcome.
import { wordCount, wordOf } from "./bits";
import { EQUAL, GREATER, LESS, TERM_BYTES } from "./layout";

@unmanaged
class Term {
  /** The probe that brings the bits up to date, or 0 if they lie in the state. */
  observe: i32;
  address: i32;
  offset: i32;
  width: i32;
  /** Where the bits to compare with lie. */
  reference: i32;
  /** The set of LESS, EQUAL and GREATER that stops the run. */
  accept: i32;
  signed: bool;
}

let terms = 0;
export let breakpointCount = 0;

export function setBreakpoints(address: i32, count: i32): void {
  terms = address;
  breakpointCount = count;
}

export function setTerm(
  index: i32,
  observe: i32,
  address: i32,
  offset: i32,
  width: i32,
  signed: bool,
  accept: i32,
  reference: i32,
): void {
  const term = changetype<Term>(terms + index * TERM_BYTES);
  term.observe = observe;
  term.address = address;
  term.offset = offset;
  term.width = width;
  term.signed = signed;
  term.accept = accept;
  term.reference = reference;
}

export function anyBreakpoint(logicChanged: bool): bool {
  for (let index = 0; index < breakpointCount; index++) {
    const term = changetype<Term>(terms + index * TERM_BYTES);
    if (term.observe !== 0) {
      if (!logicChanged) continue;
      call_indirect<void>(term.observe);
    }
    if (compare(term) & term.accept) return true;
  }
  return false;
}

function compare(term: Term): i32 {
  // Inverting the sign bit puts signed numbers in unsigned order.
  let flip: u32 = term.signed ? u32(1) << u32((term.width - 1) & 31) : 0;
  for (let index = wordCount(term.width) - 1; index >= 0; index--) {
    const value = wordOf(term.address, term.offset, term.width, index) ^ flip;
    const reference = load<u32>(term.reference + (index << 2)) ^ flip;
    if (value !== reference) return value < reference ? LESS : GREATER;
    flip = 0;
  }
  return EQUAL;
}
