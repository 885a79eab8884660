const [SPACE, COMMA, MINUS, POINT, ZERO, NINE] = [32, 44, 45, 46, 48, 57];
/** Up to this many digits, one division gives the nearest double. */
const EXACT_DIGITS = 15;

/**
 * The numbers in lists such as `0.01, -2.5`, which are most of a library, read without a string for
 * each. Nothing if there is none, or anything else, such as an exponent.
 */
export function plainNumbers(texts: readonly string[]): number[] | undefined {
  const numbers: number[] = [];
  for (const text of texts) {
    for (let place = 0; place < text.length; place++) {
      let code = text.charCodeAt(place);
      if (code === SPACE || code === COMMA) continue;
      let divisor = code === MINUS ? -1 : 1;
      if (code === MINUS) place++;
      let whole = 0;
      let digits = 0;
      let isFraction = false;
      for (; place < text.length; place++) {
        code = text.charCodeAt(place);
        if (code >= ZERO && code <= NINE) {
          whole = 10 * whole + (code - ZERO);
          if (isFraction) divisor *= 10;
          digits++;
        } else if (code === POINT && !isFraction) isFraction = true;
        else if (code === SPACE || code === COMMA) break;
        else return undefined;
      }
      if (digits === 0 || digits > EXACT_DIGITS) return undefined;
      numbers.push(whole / divisor);
    }
  }
  return numbers.length > 0 ? numbers : undefined;
}
