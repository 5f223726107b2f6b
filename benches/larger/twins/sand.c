#include <stdbool.h>
#include <stdio.h>
enum { WIDTH = 36, HEIGHT = 36, SAND = 0xe0c060, WATER = 0x2060ff, STONE = 0x808080 };
static int pixels[WIDTH * HEIGHT];
static bool isInside(int x, int y) { return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT; }
static int readPixel(int x, int y) { return isInside(x, y) ? pixels[y * WIDTH + x] : 0; }
static void writePixel(int x, int y, int colour) { if (isInside(x, y)) pixels[y * WIDTH + x] = colour; }
static void writeBox(int x, int y, int width, int height, int colour) {
    for (int row = y; row < y + height; row++)
        for (int column = x; column < x + width; column++) writePixel(column, row, colour);
}
static bool isEmpty(int x, int y) { return x >= 0 && x < WIDTH && readPixel(x, y) == 0; }
static int move(int x, int y, int toX, int toY, int grain) {
    writePixel(x, y, readPixel(toX, toY));
    writePixel(toX, toY, grain);
    return 1;
}
static int fall(int x, int y, int side, int grain) {
    int under = readPixel(x, y - 1);
    if (under == 0 || (grain == SAND && under == WATER)) return move(x, y, x, y - 1, grain);
    if (isEmpty(x + side, y - 1)) return move(x, y, x + side, y - 1, grain);
    if (isEmpty(x - side, y - 1)) return move(x, y, x - side, y - 1, grain);
    if (grain == WATER && isEmpty(x + side, y)) return move(x, y, x + side, y, grain);
    return 0;
}
static int settle(int frame) {
    int moved = 0;
    for (int y = 1; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            int grain = readPixel(x, y);
            if (grain == SAND || grain == WATER) moved += fall(x, y, (frame / 4 + y) % 2 * 2 - 1, grain);
        }
    return moved;
}
static int paddleAt(int frame) {
    int phase = frame / 3 % 56;
    return phase < 28 ? phase : 56 - phase;
}
int main(void) {
    long seed = 17, moved = 0, picture = 0;
    for (int frame = 0; frame < 50000; frame++) {
        if (frame % 2000 == 0) writeBox(0, 0, WIDTH, HEIGHT, 0);
        writeBox(paddleAt(frame), 18, 8, 2, 0);
        writeBox(paddleAt(frame + 1), 18, 8, 2, 0xff4040);
        writeBox(3, 26, 11, 1, STONE);
        writeBox(20, 28, 12, 1, STONE);
        writeBox(10, 9, 16, 2, STONE);
        seed = seed * 48271 % 2147483647;
        writePixel((int) (seed % WIDTH), HEIGHT - 1, SAND);
        writePixel((int) (seed / 64 % WIDTH), HEIGHT - 1, WATER);
        moved += settle(frame);
        writeBox((int) (seed / 4096 % WIDTH), 0, 2, 1, 0);
    }
    for (int i = 0; i < WIDTH * HEIGHT; i++) picture = (picture * 31 + pixels[i]) % 1000000007;
    printf("%ld\n%ld\n", moved, picture);
    return 0;
}
