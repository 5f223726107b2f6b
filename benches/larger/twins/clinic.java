import java.io.*;

class Main {
    static final class Patient {
        final long arrived;
        long queued;
        Patient next;
        Patient(long now) { arrived = now; }
    }
    static abstract class Event {
        long time;
        Event left, right;
        abstract void happen(Clinic clinic);
    }
    static Event merge(Event a, Event b) {
        if (a == null) return b;
        if (b == null) return a;
        if (b.time < a.time) { Event held = a; a = b; b = held; }
        Event merged = merge(a.right, b);
        a.right = a.left;
        a.left = merged;
        return a;
    }
    static final class Desk {
        final String name;
        long idle, pace, leaving, served, waited, size, longest;
        Patient first, last;
        Desk onward;
        Desk(String name, long staff, long pace, long leaving) { this.name = name; idle = staff; this.pace = pace; this.leaving = leaving; }
        void serve(Clinic clinic, Patient patient) {
            served++;
            waited += clinic.now - patient.queued;
            clinic.schedule(new Finish(this, patient), 1 + clinic.below(pace));
        }
        void admit(Clinic clinic, Patient patient) {
            patient.queued = clinic.now;
            if (idle > 0) { idle--; serve(clinic, patient); return; }
            if (size == 0) first = patient; else last.next = patient;
            last = patient;
            if (++size > longest) longest = size;
        }
        void release(Clinic clinic) {
            if (size == 0) { idle++; return; }
            Patient patient = first;
            first = patient.next;
            patient.next = null;
            size--;
            serve(clinic, patient);
        }
    }
    static final class Arrival extends Event {
        void happen(Clinic clinic) {
            clinic.entrance.admit(clinic, new Patient(clinic.now));
            if (--clinic.expected > 0) clinic.schedule(new Arrival(), 1 + clinic.below(19));
        }
    }
    static final class Finish extends Event {
        final Desk desk;
        final Patient patient;
        Finish(Desk desk, Patient patient) { this.desk = desk; this.patient = patient; }
        void happen(Clinic clinic) {
            desk.release(clinic);
            if (clinic.below(100) < desk.leaving) clinic.stayed += clinic.now - patient.arrived;
            else clinic.schedule(new Walk(desk.onward, patient), 5 + clinic.below(30));
        }
    }
    static final class Walk extends Event {
        final Desk desk;
        final Patient patient;
        Walk(Desk desk, Patient patient) { this.desk = desk; this.patient = patient; }
        void happen(Clinic clinic) { desk.admit(clinic, patient); }
    }
    static final class Clinic {
        long now, expected, stayed, seed = 42;
        Event agenda;
        Desk entrance;
        long below(long limit) { seed = seed * 48271 % 2147483647; return seed % limit; }
        void schedule(Event event, long delay) { event.time = now + delay; agenda = merge(agenda, event); }
        void run() {
            while (agenda != null) {
                Event event = agenda;
                agenda = merge(event.left, event.right);
                now = event.time;
                event.happen(this);
            }
        }
    }
    public static void main(String[] args) throws IOException {
        Desk[] desks = {new Desk("reception", 2, 30, 5), new Desk("nurse", 4, 70, 20), new Desk("doctor", 12, 190, 60), new Desk("lab", 5, 180, 10)};
        for (int i = 0; i < 4; i++) desks[i].onward = desks[i < 3 ? i + 1 : 2];
        Clinic clinic = new Clinic();
        clinic.entrance = desks[0];
        clinic.expected = Long.parseLong(new BufferedReader(new InputStreamReader(System.in)).readLine());
        clinic.schedule(new Arrival(), 0);
        clinic.run();
        StringBuilder out = new StringBuilder();
        for (Desk d : desks) out.append(d.name).append(' ').append(d.served).append(' ').append(d.waited / d.served).append(' ').append(d.longest).append('\n');
        System.out.println(out.append(clinic.now).append(' ').append(clinic.stayed));
    }
}
