#include <stdio.h>
#include <string.h>
static int table[501 * 601], seed = 31, matches, gaps;
static int below(int limit) {
    seed = 16807 * (seed % 127773) - 2836 * (seed / 127773);
    if (seed < 0) seed += 2147483647;
    return seed % limit;
}
static int max(int a, int b) { return a > b ? a : b; }
static int similarity(int a, int b) { return a == b ? 2 : -1; }
static int mutate(const int *from, int size, int *to) {
    int length = 0;
    for (int i = 0; i < size && length < 599; i++) {
        int chance = below(100);
        if (chance < 5) continue;
        if (chance < 10) to[length++] = below(4);
        to[length++] = chance >= 85 ? below(4) : from[i];
    }
    return length;
}
static int align(const int *a, int n, const int *b, int m) {
    int width = m + 1;
    for (int j = 0; j <= m; j++) table[j] = -2 * j;
    for (int i = 1; i <= n; i++) {
        table[i * width] = -2 * i;
        for (int j = 1; j <= m; j++)
            table[i * width + j] = max(table[(i - 1) * width + j - 1] + similarity(a[i - 1], b[j - 1]),
                max(table[(i - 1) * width + j], table[i * width + j - 1]) - 2);
    }
    return table[n * width + m];
}
static void traceBack(const int *a, int i, const int *b, int j) {
    int width = j + 1;
    while (i > 0 && j > 0) {
        int here = table[i * width + j];
        if (here == table[(i - 1) * width + j - 1] + similarity(a[i - 1], b[j - 1])) {
            if (a[--i] == b[--j]) matches++;
        } else {
            if (here == table[(i - 1) * width + j] - 2) i--; else j--;
            gaps++;
        }
    }
    gaps += i + j;
}
static int common(const int *a, int n, const int *b, int m) {
    int above[601] = {0}, row[601] = {0};
    for (int i = 0; i < n; i++) {
        for (int j = 1; j <= m; j++) row[j] = a[i] == b[j - 1] ? above[j - 1] + 1 : max(above[j], row[j - 1]);
        memcpy(above, row, (m + 1) * sizeof *row);
    }
    return row[m];
}
int main(void) {
    int strand[500], copy[600], n;
    if (scanf("%d", &n) != 1) return 1;
    int score = 0, shared = 0;
    for (; n > 0; n--) {
        for (int i = 0; i < 500; i++) strand[i] = below(4);
        int length = mutate(strand, 500, copy);
        score += align(strand, 500, copy, length);
        traceBack(strand, 500, copy, length);
        shared += common(strand, 500, copy, length);
    }
    printf("%d\n%d\n%d\n%d\n", score, matches, gaps, shared);
    return 0;
}
