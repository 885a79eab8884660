/* Branches, calls, loads, stores, products and quotients, in about a thousand million instructions. */
int print(const char *format, ...);

enum { COUNT = 4096, SIDE = 24, ROUNDS = 1200 };
static unsigned state = 1, words[COUNT], a[SIDE][SIDE], b[SIDE][SIDE];
static unsigned char composite[4 * COUNT];

static unsigned next(void)
{
    state ^= state << 13;
    state ^= state >> 17;
    return state ^= state << 5;
}

static void sort(unsigned *low, unsigned *high)
{
    if (low >= high) return;
    unsigned pivot = *high, *edge = low;
    for (unsigned *item = low; item <= high; item++) {
        unsigned value = *item;
        if (value > pivot) continue;
        *item = *edge;
        *edge++ = value;
    }
    sort(low, edge - 2);
    sort(edge, high);
}

static unsigned primes(void)
{
    unsigned found = 0;
    for (unsigned n = 0; n < sizeof composite; n++) composite[n] = n < 2;
    for (unsigned n = 2; n < sizeof composite; n++) {
        if (composite[n]) continue;
        found++;
        for (unsigned multiple = 2 * n; multiple < sizeof composite; multiple += n) composite[multiple] = 1;
    }
    return found;
}

static unsigned product(void)
{
    unsigned sum = 0;
    for (int i = 0; i < SIDE * SIDE; i++) a[i / SIDE][i % SIDE] = b[i % SIDE][i / SIDE] = next();
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            for (int k = 0; k < SIDE; k++) sum += a[i][k] * b[k][j];
    return sum;
}

int main(void)
{
    unsigned hash = 0;
    for (unsigned round = 1; round <= ROUNDS; round++) {
        for (int i = 0; i < COUNT; i++) words[i] = next();
        sort(words, words + COUNT - 1);
        for (int i = 0; i < COUNT; i++) hash = hash * 31 + words[i] % round + ((unsigned long long)hash * words[i] >> 32);
        hash ^= primes() + product();
    }
    print("%x\n", hash);
    return 0;
}
