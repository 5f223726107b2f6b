#include <stdbool.h>
#include <stdio.h>
enum { TOWNS = 10000, ROADS = 62000 };
static int head[TOWNS], distance[TOWNS], previous[TOWNS], target[ROADS], cost[ROADS], next[ROADS];
static int heapKey[ROADS + 1], heapTown[ROADS + 1], roads, heapSize, seed = 2024;
static bool settled[TOWNS];
static int below(int limit) {
    seed = 16807 * (seed % 127773) - 2836 * (seed / 127773);
    if (seed < 0) seed += 2147483647;
    return seed % limit;
}
static void addRoad(int from, int to, int length) {
    target[roads] = to;
    cost[roads] = length;
    next[roads] = head[from];
    head[from] = roads++;
}
static void join(int a, int b, int length) { addRoad(a, b, length); addRoad(b, a, length); }
static void push(int key, int town) {
    int at = ++heapSize;
    for (; at > 1 && heapKey[at / 2] > key; at /= 2) { heapKey[at] = heapKey[at / 2]; heapTown[at] = heapTown[at / 2]; }
    heapKey[at] = key;
    heapTown[at] = town;
}
static int pop() {
    int nearest = heapTown[1], key = heapKey[heapSize], town = heapTown[heapSize], at = 1;
    heapSize--;
    while (2 * at <= heapSize) {
        int child = 2 * at;
        if (child < heapSize && heapKey[child + 1] < heapKey[child]) child++;
        if (heapKey[child] >= key) break;
        heapKey[at] = heapKey[child];
        heapTown[at] = heapTown[child];
        at = child;
    }
    heapKey[at] = key;
    heapTown[at] = town;
    return nearest;
}
static int search(int source) {
    int farthest = source;
    for (int town = 0; town < TOWNS; town++) { distance[town] = 1000000000; previous[town] = -1; settled[town] = false; }
    distance[source] = 0;
    push(0, source);
    while (heapSize > 0) {
        int town = pop();
        if (settled[town]) continue;
        settled[town] = true;
        farthest = town;
        for (int road = head[town]; road >= 0; road = next[road]) {
            int to = target[road], through = distance[town] + cost[road];
            if (through < distance[to]) { distance[to] = through; previous[to] = town; push(through, to); }
        }
    }
    return farthest;
}
static void buildMap() {
    for (int i = 0; i < TOWNS; i++) head[i] = -1;
    for (int y = 0; y < 100; y++)
        for (int x = 0; x < 100; x++) {
            int town = y * 100 + x;
            if (x < 99) join(town, town + 1, 10 + below(90));
            if (y < 99) join(town, town + 100, 10 + below(90));
            if (x < 99 && y < 99 && below(3) == 0) join(town, town + 101, 15 + below(120));
        }
    for (int i = 0; i < 60; i++) {
        int a = below(TOWNS), b = below(TOWNS);
        join(a, b, 200 + below(400));
    }
}
int main(void) {
    int n;
    if (scanf("%d", &n) != 1) return 1;
    int widest = 0, hops = 0, sum = 0;
    buildMap();
    for (; n > 0; n--) {
        int town = search(below(TOWNS));
        if (distance[town] > widest) widest = distance[town];
        for (; previous[town] >= 0; town = previous[town]) hops++;
        for (int i = 0; i < TOWNS; i++) sum += distance[i];
        sum %= 1000003;
    }
    printf("%d\n%d\n%d\n", widest, hops, sum);
    return 0;
}
