import java.io.*;

class Main {
    static final String[] SMALL = {"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
    static final String[] TENS = {"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"};
    static final String BLANK = " ".repeat(40);

    static StringBuilder spell(StringBuilder out, int n) {
        if (n < 20) return out.append(SMALL[n]);
        if (n < 100) {
            out.append(TENS[n / 10 - 2]);
            return n % 10 == 0 ? out : out.append('-').append(SMALL[n % 10]);
        }
        int unit = n >= 1000000 ? 1000000 : n >= 1000 ? 1000 : 100, rest = n % unit;
        spell(out, n / unit).append(unit == 1000000 ? " million" : unit == 1000 ? " thousand" : " hundred");
        return rest == 0 ? out : spell(out.append(rest < 100 ? " and " : " "), rest);
    }
    static String padLeft(String text, int width, String filler) { return filler.repeat(Math.max(0, width - text.length())).concat(text); }
    static StringBuilder grouped(int n) {
        if (n < 1000) return new StringBuilder().append(n);
        return grouped(n / 1000).append(',').append(padLeft(Integer.toString(n % 1000), 3, "0"));
    }
    static final class Page {
        final StringBuilder text = new StringBuilder(256);
        int rows;
        void row(String content) {
            text.append("| ").append(content).append(BLANK.substring(content.length())).append(" |\n");
            rows++;
        }
        void paragraph(String words) {
            int start = 0;
            while (words.length() - start > 40) {
                int end = words.lastIndexOf(' ', start + 40);
                row(words.substring(start, end));
                start = end + 1;
            }
            row(words.substring(start));
        }
    }
    static int count(StringBuilder text, char letter) {
        int found = 0;
        for (int i = 0; i < text.length(); i++) if (text.charAt(i) == letter) found++;
        return found;
    }
    public static void main(String[] args) throws IOException {
        int n = Integer.parseInt(new BufferedReader(new InputStreamReader(System.in)).readLine());
        long seed = 3, rows = 0, characters = 0, hyphens = 0;
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < n; i++) {
            seed = seed * 48271 % 2147483647;
            long limit = 100;
            for (long digits = seed % 7; digits > 0; digits--) limit *= 10;
            int euros = (int) (seed / 7 % limit), cents = (int) (seed / 13 % 100);
            Page page = new Page();
            page.row("Cheque ".concat(padLeft(Integer.toString(i), 8, "0")));
            StringBuilder words = spell(new StringBuilder(160).append("Pay the bearer "), euros).append(" euros and ");
            page.paragraph(spell(words, cents).append(" cents only").toString());
            page.row(padLeft(grouped(euros).append('.').append(padLeft(Integer.toString(cents), 2, "0")).toString(), 20, "*"));
            if (i % 5000 == 0) out.append(page.text).append('\n');
            rows += page.rows;
            characters += page.text.length();
            hyphens += count(page.text, '-');
        }
        System.out.println(out.append(rows).append(' ').append(characters).append(' ').append(hyphens));
    }
}
