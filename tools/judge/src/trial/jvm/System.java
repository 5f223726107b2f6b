package VC.lang;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** VC's built-in functions. Unlike the course's class, it reads without a prompt, as Quern does. */
public final class System {
    public static int getInt() throws java.io.IOException { return Integer.parseInt(word()); }
    public static float getFloat() throws java.io.IOException { return Float.parseFloat(word()); }

    public static void putString(String text) { java.lang.System.out.print(text); }
    public static void putInt(int value) { putString(String.valueOf(value)); }
    public static void putBool(boolean value) { putString(String.valueOf(value)); }
    public static void putFloat(float value) { putString(text(value)); }

    public static void putLn() { putString("\n"); }
    public static void putStringLn(String text) { putString(text); putLn(); }
    public static void putIntLn(int value) { putInt(value); putLn(); }
    public static void putBoolLn(boolean value) { putBool(value); putLn(); }
    public static void putFloatLn(float value) { putFloat(value); putLn(); }

    private static String word() throws java.io.IOException {
        StringBuilder word = new StringBuilder();
        for (int next; (next = java.lang.System.in.read()) >= 0; ) {
            if (next > ' ') word.append((char) next);
            else if (word.length() > 0) break;
        }
        return word.toString();
    }

    /** What Float.toString gives from Java 19 on. Before that, it sometimes gave a digit too many. */
    private static String text(float value) {
        if (value == 0 || !Float.isFinite(value)) return Float.toString(value);
        String sign = value < 0 ? "-" : "";
        BigDecimal decimal = shortest(Math.abs(value)).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        boolean isPlain = exponent >= -3 && exponent < 7;
        String digits = (isPlain ? decimal : decimal.movePointLeft(exponent)).toPlainString();
        return sign + digits + (digits.contains(".") ? "" : ".0") + (isPlain ? "" : "E" + exponent);
    }

    private static BigDecimal shortest(float value) {
        RoundingMode[] modes = {RoundingMode.HALF_EVEN, RoundingMode.UP};
        for (int digits = 2; ; digits++) {
            for (RoundingMode mode : modes) {
                BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits, mode));
                if (Float.parseFloat(decimal.toString()) == value) return decimal;
            }
        }
    }
}
