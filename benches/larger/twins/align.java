import java.io.*;

class Main {
    static final int[] table = new int[501 * 601];
    static int seed = 31, matches, gaps;
    static int below(int limit) {
        seed = 16807 * (seed % 127773) - 2836 * (seed / 127773);
        if (seed < 0) seed += 2147483647;
        return seed % limit;
    }
    static int similarity(int a, int b) { return a == b ? 2 : -1; }
    static int mutate(int[] from, int size, int[] to) {
        int length = 0;
        for (int i = 0; i < size && length < 599; i++) {
            int chance = below(100);
            if (chance < 5) continue;
            if (chance < 10) to[length++] = below(4);
            to[length++] = chance >= 85 ? below(4) : from[i];
        }
        return length;
    }
    static int align(int[] a, int n, int[] b, int m) {
        int width = m + 1;
        for (int j = 0; j <= m; j++) table[j] = -2 * j;
        for (int i = 1; i <= n; i++) {
            table[i * width] = -2 * i;
            for (int j = 1; j <= m; j++)
                table[i * width + j] = Math.max(table[(i - 1) * width + j - 1] + similarity(a[i - 1], b[j - 1]),
                    Math.max(table[(i - 1) * width + j], table[i * width + j - 1]) - 2);
        }
        return table[n * width + m];
    }
    static void traceBack(int[] a, int i, int[] b, int j) {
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
    static int common(int[] a, int n, int[] b, int m) {
        int[] above = new int[601], row = new int[601];
        for (int i = 0; i < n; i++) {
            for (int j = 1; j <= m; j++) row[j] = a[i] == b[j - 1] ? above[j - 1] + 1 : Math.max(above[j], row[j - 1]);
            System.arraycopy(row, 0, above, 0, m + 1);
        }
        return row[m];
    }
    public static void main(String[] args) throws IOException {
        int[] strand = new int[500], copy = new int[600];
        int n = Integer.parseInt(new BufferedReader(new InputStreamReader(System.in)).readLine());
        int score = 0, shared = 0;
        for (; n > 0; n--) {
            for (int i = 0; i < 500; i++) strand[i] = below(4);
            int length = mutate(strand, 500, copy);
            score += align(strand, 500, copy, length);
            traceBack(strand, 500, copy, length);
            shared += common(strand, 500, copy, length);
        }
        for (int figure : new int[] {score, matches, gaps, shared}) System.out.println(figure);
    }
}
