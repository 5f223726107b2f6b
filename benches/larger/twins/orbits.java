class Main {
    static final int WIDTH = 36, HEIGHT = 36, STARS = 24;
    static final int[] pixels = new int[WIDTH * HEIGHT];
    static final double[] x = new double[STARS], y = new double[STARS], vx = new double[STARS], vy = new double[STARS], mass = new double[STARS];
    static boolean isInside(int x, int y) { return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT; }
    static int readPixel(int x, int y) { return isInside(x, y) ? pixels[y * WIDTH + x] : 0; }
    static void writePixel(int x, int y, int colour) { if (isInside(x, y)) pixels[y * WIDTH + x] = colour; }
    static void writeBox(int x, int y, int width, int height, int colour) {
        for (int row = y; row < y + height; row++)
            for (int column = x; column < x + width; column++) writePixel(column, row, colour);
    }
    /* The same Newton steps as in PArL, which has no square root, so that the orbits agree. */
    static double root(double square) {
        double guess = 4.0 + square / 32.0;
        for (int i = 0; i < 4; i++) guess = 0.5 * (guess + square / guess);
        return guess;
    }
    static double bounce(double position, double speed) {
        return (position < 1.0 && speed < 0.0) || (position > 35.0 && speed > 0.0) ? -0.5 * speed : speed;
    }
    static double kinetic() {
        double energy = 0.0;
        for (int i = 0; i < STARS; i++) energy += 0.5 * mass[i] * (vx[i] * vx[i] + vy[i] * vy[i]);
        return energy;
    }
    static void draw() {
        for (int row = 0; row < HEIGHT; row++)
            for (int column = 0; column < WIDTH; column++) writePixel(column, row, readPixel(column, row) % 256 * 7 / 8);
        for (int i = 0; i < STARS; i++) writeBox((int) x[i], (int) y[i], 1 + i % 2, 1 + i % 2, 0xffffff);
    }
    static void advance(double dt) {
        for (int i = 0; i < STARS; i++)
            for (int j = i + 1; j < STARS; j++) {
                double dx = x[j] - x[i], dy = y[j] - y[i], square = dx * dx + dy * dy + 1.0;
                double pull = dt / (square * root(square));
                vx[i] += dx * mass[j] * pull;
                vy[i] += dy * mass[j] * pull;
                vx[j] -= dx * mass[i] * pull;
                vy[j] -= dy * mass[i] * pull;
            }
        for (int i = 0; i < STARS; i++) {
            vx[i] = bounce(x[i], vx[i]);
            vy[i] = bounce(y[i], vy[i]);
            x[i] += dt * vx[i];
            y[i] += dt * vy[i];
        }
    }
    public static void main(String[] args) {
        for (int i = 0; i < STARS; i++) {
            x[i] = 4 + i * 11 % 29;
            y[i] = 3 + i * 17 % 31;
            vx[i] = (18.0 - y[i]) / 8.0;
            vy[i] = (x[i] - 18.0) / 8.0;
            mass[i] = 1 + i % 2 * 3;
        }
        long frames = 0, picture = 0;
        double energy = 0.0;
        for (int step = 0; step < 40000; step++) {
            advance(0.01);
            if (step % 20 == 0) { energy += kinetic(); draw(); frames++; }
        }
        for (int i = 0; i < WIDTH * HEIGHT; i++) picture = (picture * 31 + pixels[i]) % 1000000007;
        System.out.println(frames);
        System.out.println((long) (energy * 1000.0));
        System.out.println(picture);
    }
}
