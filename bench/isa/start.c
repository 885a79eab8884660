/* The little of a C library that the benchmark's programs need, on Linux's system calls. */
#include <stdarg.h>
#include <stddef.h>

int main(void);

static long call(long number, long a, long b, long c)
{
    register long a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c;
    register long a7 __asm__("a7") = number;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
    return a0;
}

static void put(char letter) { call(64, 1, (long)&letter, 1); }

static void put_number(unsigned value, unsigned base)
{
    if (value >= base) put_number(value / base, base);
    put("0123456789abcdef"[value % base]);
}

/* Knows %s, %x and decimal numbers, and passes over widths. */
int print(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    for (; *format; format++) {
        if (*format != '%') {
            put(*format);
            continue;
        }
        do format++;
        while (*format == 'l' || (*format >= '0' && *format <= '9'));
        if (*format == 's') for (const char *text = va_arg(args, const char *); *text; text++) put(*text);
        else put_number(va_arg(args, unsigned), *format == 'x' ? 16 : 10);
    }
    va_end(args);
    return 0;
}

void *memset(void *target, int byte, size_t count)
{
    for (volatile char *next = target; count--;) *next++ = byte;
    return target;
}

void _start(void) { call(93, main(), 0, 0); }
