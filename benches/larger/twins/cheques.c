#include <stdio.h>
#include <string.h>
static const char *SMALL[] = {"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
static const char *TENS[] = {"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"};
typedef struct { char text[512]; int size, rows; } Page;

/* These write at `out`, and give the end of what they wrote. */
static char *spell(char *out, long n) {
    if (n < 20) return stpcpy(out, SMALL[n]);
    if (n < 100) {
        out = stpcpy(out, TENS[n / 10 - 2]);
        return n % 10 ? stpcpy(stpcpy(out, "-"), SMALL[n % 10]) : out;
    }
    long unit = n >= 1000000 ? 1000000 : n >= 1000 ? 1000 : 100, rest = n % unit;
    out = stpcpy(spell(out, n / unit), unit == 1000000 ? " million" : unit == 1000 ? " thousand" : " hundred");
    return rest ? spell(stpcpy(out, rest < 100 ? " and " : " "), rest) : out;
}
static char *grouped(char *out, long n) {
    if (n < 1000) return out + sprintf(out, "%ld", n);
    out = grouped(out, n / 1000);
    return out + sprintf(out, ",%03ld", n % 1000);
}
static void row(Page *page, const char *content, int size) {
    char *out = page->text + page->size;
    memcpy(out, "| ", 2);
    memset(out + 2, ' ', 40);
    memcpy(out + 2, content, size);
    strcpy(out + 42, " |\n");
    page->size += 45;
    page->rows++;
}
static void paragraph(Page *page, const char *words, int size) {
    int start = 0;
    while (size - start > 40) {
        int end = start + 40;
        while (words[end] != ' ') end--;
        row(page, words + start, end - start);
        start = end + 1;
    }
    row(page, words + start, size - start);
}
int main(void) {
    long n, seed = 3, rows = 0, characters = 0, hyphens = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        long limit = 100;
        for (int digits = seed % 7; digits > 0; digits--) limit *= 10;
        long euros = seed / 7 % limit, cents = seed / 13 % 100;
        Page page;
        page.size = page.rows = 0;
        char line[256], stars[20];
        row(&page, line, sprintf(line, "Cheque %08ld", i));
        char *end = spell(stpcpy(line, "Pay the bearer "), euros);
        end = stpcpy(spell(stpcpy(end, " euros and "), cents), " cents only");
        paragraph(&page, line, end - line);
        end = grouped(line, euros);
        int size = end - line + sprintf(end, ".%02ld", cents);
        memset(stars, '*', 20);
        memcpy(stars + 20 - size, line, size);
        row(&page, stars, 20);
        if (i % 5000 == 0) puts(page.text);
        rows += page.rows;
        characters += page.size;
        for (int at = 0; at < page.size; at++) hyphens += page.text[at] == '-';
    }
    printf("%ld %ld %ld\n", rows, characters, hyphens);
    return 0;
}
