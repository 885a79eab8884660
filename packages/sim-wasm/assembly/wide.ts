// Unsigned arithmetic on numbers of `limbs` 64-bit words. It works in 32-bit digits, since
// WebAssembly has no product wider than 64 bits.

function digit(number: i32, index: i32): u64 {
  return u64(load<u32>(number + (index << 2)));
}

function setDigit(number: i32, index: i32, value: u64): void {
  store<u32>(number + (index << 2), u32(value));
}

function significantDigits(number: i32, digits: i32): i32 {
  while (digits > 0 && digit(number, digits - 1) === 0) digits--;
  return digits;
}

function clear(number: i32, limbs: i32): void {
  for (let limb = 0; limb < limbs; limb++) store<u64>(number + (limb << 3), 0);
}

/** The low `limbs` words of the product. */
export function multiply(result: i32, a: i32, b: i32, limbs: i32): void {
  const digits = limbs << 1;
  const bDigits = significantDigits(b, digits);
  clear(result, limbs);
  for (let i = 0; i < digits; i++) {
    const factor = digit(a, i);
    if (factor === 0) continue;
    const count = min(bDigits, digits - i);
    let carry: u64 = 0;
    for (let j = 0; j < count; j++) {
      carry += factor * digit(b, j) + digit(result, i + j);
      setDigit(result, i + j, carry);
      carry >>>= 32;
    }
    if (i + count < digits) setDigit(result, i + count, carry);
  }
}

/** Shifts left in place by less than a digit, and returns what falls out of the top. */
function shiftLeft(number: i32, digits: i32, bits: u64): u64 {
  let carry: u64 = 0;
  for (let index = 0; index < digits; index++) {
    carry |= digit(number, index) << bits;
    setDigit(number, index, carry);
    carry >>>= 32;
  }
  return carry;
}

/**
 * The quotient, then the remainder; both 0 if `b` is. Destroys `a` and `b`. This is long division
 * as in Knuth, The Art of Computer Programming, section 4.3.1, algorithm D.
 */
export function divide(result: i32, a: i32, b: i32, limbs: i32): void {
  const remainder = result + (limbs << 3);
  const n = significantDigits(b, limbs << 1);
  clear(result, limbs << 1);
  if (n === 0) return;
  const m = max(n, significantDigits(a, limbs << 1));
  // With the divisor's top bit set, a quotient digit guessed from the top digits is nearly right.
  const shift = u64(clz(u32(digit(b, n - 1))));
  shiftLeft(b, n, shift);
  let top = shiftLeft(a, m, shift);
  for (let position = m - n; position >= 0; position--) {
    const window = a + (position << 2);
    let guess = min(((top << 32) | digit(window, n - 1)) / digit(b, n - 1), 0xffff_ffff);
    let overdrawn = subtractMultiple(window, b, n, guess) - top;
    for (; overdrawn !== 0; guess--) overdrawn -= addBack(window, b, n);
    setDigit(result, position, guess);
    top = digit(window, n - 1);
  }
  for (let index = 0; index < n; index++) {
    const above = index + 1 < n ? digit(a, index + 1) << 32 : 0;
    setDigit(remainder, index, (above | digit(a, index)) >>> shift);
  }
}

/** `a -= factor * b` over `digits`; returns what is borrowed from the digit above. */
function subtractMultiple(a: i32, b: i32, digits: i32, factor: u64): u64 {
  let borrow: u64 = 0;
  for (let index = 0; index < digits; index++) {
    const product = factor * digit(b, index) + borrow;
    const low = product & 0xffff_ffff;
    borrow = (product >>> 32) + u64(digit(a, index) < low);
    setDigit(a, index, digit(a, index) - low);
  }
  return borrow;
}

function addBack(a: i32, b: i32, digits: i32): u64 {
  let carry: u64 = 0;
  for (let index = 0; index < digits; index++) {
    carry += digit(a, index) + digit(b, index);
    setDigit(a, index, carry);
    carry >>>= 32;
  }
  return carry;
}
