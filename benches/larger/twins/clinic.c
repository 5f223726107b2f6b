#include <stdio.h>
#include <stdlib.h>
typedef struct Patient { long arrived, queued; struct Patient *next; } Patient;
typedef struct Desk {
    const char *name;
    long idle, pace, leaving, served, waited, size, longest;
    Patient *first, *last;
    struct Desk *onward;
} Desk;
typedef enum { ARRIVAL, FINISH, WALK } Kind;
typedef struct Event { long time; struct Event *left, *right; Kind kind; Desk *desk; Patient *patient; } Event;
static long now, expected, stayed, seed = 42;
static Event *agenda;

static long below(long limit) { seed = seed * 48271 % 2147483647; return seed % limit; }
static Event *merge(Event *a, Event *b) {
    if (!a) return b;
    if (!b) return a;
    if (b->time < a->time) { Event *held = a; a = b; b = held; }
    Event *merged = merge(a->right, b);
    a->right = a->left;
    a->left = merged;
    return a;
}
static void schedule(Kind kind, Desk *desk, Patient *patient, long delay) {
    Event *event = malloc(sizeof *event);
    *event = (Event){now + delay, NULL, NULL, kind, desk, patient};
    agenda = merge(agenda, event);
}
static void serve(Desk *desk, Patient *patient) {
    desk->served++;
    desk->waited += now - patient->queued;
    schedule(FINISH, desk, patient, 1 + below(desk->pace));
}
static void admit(Desk *desk, Patient *patient) {
    patient->queued = now;
    if (desk->idle > 0) { desk->idle--; serve(desk, patient); return; }
    if (desk->size == 0) desk->first = patient; else desk->last->next = patient;
    desk->last = patient;
    if (++desk->size > desk->longest) desk->longest = desk->size;
}
static void release(Desk *desk) {
    if (desk->size == 0) { desk->idle++; return; }
    Patient *patient = desk->first;
    desk->first = patient->next;
    patient->next = NULL;
    desk->size--;
    serve(desk, patient);
}
static void happen(const Event *event) {
    Desk *desk = event->desk;
    Patient *patient = event->patient;
    switch (event->kind) {
    case ARRIVAL:
        patient = malloc(sizeof *patient);
        *patient = (Patient){.arrived = now};
        admit(desk, patient);
        if (--expected > 0) schedule(ARRIVAL, desk, NULL, 1 + below(19));
        break;
    case FINISH:
        release(desk);
        if (below(100) < desk->leaving) { stayed += now - patient->arrived; free(patient); }
        else schedule(WALK, desk->onward, patient, 5 + below(30));
        break;
    case WALK:
        admit(desk, patient);
    }
}
int main(void) {
    Desk desks[] = {{"reception", 2, 30, 5}, {"nurse", 4, 70, 20}, {"doctor", 12, 190, 60}, {"lab", 5, 180, 10}};
    for (int i = 0; i < 4; i++) desks[i].onward = &desks[i < 3 ? i + 1 : 2];
    if (scanf("%ld", &expected) != 1) return 1;
    schedule(ARRIVAL, desks, NULL, 0);
    while (agenda) {
        Event *event = agenda;
        agenda = merge(event->left, event->right);
        now = event->time;
        happen(event);
        free(event);
    }
    for (Desk *d = desks; d < desks + 4; d++) printf("%s %ld %ld %ld\n", d->name, d->served, d->waited / d->served, d->longest);
    printf("%ld %ld\n", now, stayed);
    return 0;
}
