/*
 * Answers TestFloat's operands with Berkeley SoftFloat:  softfloat OPERATION FROM TO ARITY STRIDE
 * It takes every STRIDE-th line, and the five rounding modes in turn. For each it writes four 64-bit
 * words: the operands, and then the result; and a fifth with the mode above the five flags.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "softfloat.h"

#define IS(a, b) (strcmp(a, b) == 0)
#define ARITHMETIC(f, type)                                                    \
  static uint64_t f##_apply(const char *op, const uint64_t *x) {               \
    type a = {x[0]}, b = {x[1]}, c = {x[2]};                                   \
    if (IS(op, "add")) return f##_add(a, b).v;                                 \
    if (IS(op, "subtract")) return f##_sub(a, b).v;                            \
    if (IS(op, "multiply")) return f##_mul(a, b).v;                            \
    if (IS(op, "multiplyAdd")) return f##_mulAdd(a, b, c).v;                   \
    if (IS(op, "divide")) return f##_div(a, b).v;                              \
    if (IS(op, "squareRoot")) return f##_sqrt(a).v;                            \
    bool less = softfloat_roundingMode & 1 ? f##_lt(a, b) : f##_lt_quiet(a, b); \
    return less ? 0 : f##_eq(a, b) ? 1 : f##_lt_quiet(b, a) ? 2 : 3;           \
  }
ARITHMETIC(f16, float16_t)
ARITHMETIC(f32, float32_t)
ARITHMETIC(f64, float64_t)

/* Exact, since a quad holds every value of the others. */
static float128_t widen(const char *from, uint64_t x) {
  if (IS(from, "f16")) return f16_to_f128((float16_t){x});
  if (IS(from, "bf16")) return f32_to_f128((float32_t){x << 16});
  if (IS(from, "f32")) return f32_to_f128((float32_t){x});
  if (IS(from, "f64")) return f64_to_f128((float64_t){x});
  if (IS(from, "i32")) return i32_to_f128(x);
  return IS(from, "i64") ? i64_to_f128(x) : ui64_to_f128(x);
}

static uint64_t narrow(const char *to, float128_t x) {
  uint_fast8_t mode = softfloat_roundingMode;
  if (IS(to, "f16")) return f128_to_f16(x).v;
  if (IS(to, "f32")) return f128_to_f32(x).v;
  if (IS(to, "f64")) return f128_to_f64(x).v;
  if (IS(to, "i32")) return (uint32_t)f128_to_i32(x, mode, true);
  if (IS(to, "ui32")) return (uint32_t)f128_to_ui32(x, mode, true);
  return IS(to, "i64") ? (uint64_t)f128_to_i64(x, mode, true) : f128_to_ui64(x, mode, true);
}

static uint64_t answer(const char *op, const char *from, const char *to, const uint64_t *x);

/* SoftFloat has no bfloat16 arithmetic. A single that is rounded to odd can be rounded again. */
static uint64_t through_single(const char *op, const char *from, const uint64_t *x) {
  uint_fast8_t mode = softfloat_roundingMode;
  if (IS(op, "compare")) return answer(op, from, "f32", x);
  softfloat_roundingMode = softfloat_round_odd;
  uint64_t single = answer(op, from, "f32", x);
  softfloat_roundingMode = mode;
  /* The sign of an exact zero depends on the mode. */
  if ((single & 0x7fffffff) == 0) single = answer(op, from, "f32", x);
  softfloat_exceptionFlags &= ~softfloat_flag_underflow;
  return f32_to_bf16((float32_t){single}).v;
}

static uint64_t answer(const char *op, const char *from, const char *to, const uint64_t *x) {
  if (IS(to, "bf16")) return through_single(op, from, x);
  if (IS(op, "convert")) return narrow(to, widen(from, x[0]));
  if (IS(from, "bf16")) return f32_apply(op, (uint64_t[]){x[0] << 16, x[1] << 16, x[2] << 16});
  return IS(from, "f16") ? f16_apply(op, x) : IS(from, "f32") ? f32_apply(op, x) : f64_apply(op, x);
}

int main(int count, char **given) {
  if (count != 6) return 2;
  const char *op = given[1], *from = given[2], *to = given[3];
  int arity = atoi(given[4]), stride = atoi(given[5]);
  char line[128];
  softfloat_detectTininess = softfloat_tininess_afterRounding;
  for (long number = 0; fgets(line, sizeof line, stdin); number++) {
    if (number % stride != 0) continue;
    uint64_t words[5] = {0};
    char *rest = line;
    /* The cases of bfloat16 are the top halves of singles. */
    for (int i = 0; i < arity; i++) words[i] = strtoull(rest, &rest, 16) >> (IS(from, "bf16") ? 16 : 0);
    softfloat_roundingMode = number / stride % 5;
    softfloat_exceptionFlags = 0;
    words[3] = answer(op, from, to, words);
    words[4] = softfloat_roundingMode << 5 | softfloat_exceptionFlags;
    fwrite(words, sizeof words, 1, stdout);
  }
  return 0;
}
