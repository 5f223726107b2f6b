package quern;

import java.io.*;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.*;
import java.nio.file.*;
import java.util.stream.Stream;

/**
 * Assembles and runs Jasmin programs for the judge.
 *
 * <p>It greets with "@ready" or "@no-jasmin". Then, for each byte on standard input, it runs the
 * file "program.j" on the file "input", writes the files "output" and "detail", and replies with
 * "@KIND NUMBER". The kinds are ended, threw, unassembled, unverified and endless. The number is
 * the exit status for the first, and otherwise the line at fault, or 0.
 */
public final class Worker {
    /** Processor time is the limit, so that a busy computer does not make a program look endless. */
    private static final long MAX_CPU_NANOS = 2_000_000_000L;
    private static final long MAX_WALL_NANOS = 60_000_000_000L;
    private static final long MAX_OUTPUT = 2 << 20;
    private static final long STACK_BYTES = 64 << 20;
    private static final String SOURCE = "program.j";
    private static final String PROBE = ".class public Probe\n.super java/lang/Object\n";

    /** These stand in for the members of FileDescriptor and System of the same names. */
    public static FileDescriptor in, out;

    public static void exit(int status) { throw new Exit(status); }

    private static final class Exit extends Error {
        final int status;
        Exit(int status) { this.status = status; }
    }

    private static final class Loader extends ClassLoader {
        Class<?> define(byte[] bytes) { return defineClass(null, bytes, 0, bytes.length); }
    }

    private static volatile String reply, detail;

    /** The threads of a program. */
    private static final ThreadGroup GROUP = new ThreadGroup("program") {
        @Override public void uncaughtException(Thread thread, Throwable thrown) { note(thrown); }
    };

    public static void main(String[] arguments) throws Exception {
        InputStream requests = System.in;
        PrintStream replies = System.out;
        replies.println(hasJasmin() ? "@ready" : "@no-jasmin");
        while (requests.read() >= 0) {
            serve();
            Files.write(Paths.get("detail"), detail.getBytes("UTF-8"));
            replies.println("@" + reply);
        }
        Runtime.getRuntime().halt(0);
    }

    private static boolean hasJasmin() {
        try {
            Files.write(Paths.get("probe.j"), PROBE.getBytes());
            return assemble("probe.j") != null;
        } catch (IOException | InterruptedException missing) {
            return false;
        }
    }

    private static void serve() throws Exception {
        reply = "ended 0";
        detail = "";
        try (FileInputStream input = new FileInputStream("input");
                FileOutputStream output = new FileOutputStream("output")) {
            in = input.getFD();
            out = output.getFD();
            System.setIn(new BufferedInputStream(input));
            PrintStream printer = new PrintStream(new BufferedOutputStream(output), false, "UTF-8");
            new Thread(GROUP, () -> run(printer), "main", STACK_BYTES).start();
            if (!awaitProgram()) reply = "endless 0";
            printer.flush();
        }
    }

    private static void run(PrintStream printer) {
        try {
            byte[] bytes = assemble(SOURCE);
            if (bytes == null) {
                reply = "unassembled 0";
                return;
            }
            System.setOut(printer);
            System.setErr(new PrintStream(new OutputStream() { @Override public void write(int b) {} }));
            Method main = new Loader().define(bytes).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
        } catch (Throwable thrown) {
            note(thrown);
        }
    }

    /** Waits for every thread of the program, and says whether they ended within the limits. */
    private static boolean awaitProgram() throws InterruptedException {
        long start = System.nanoTime();
        Thread[] threads = new Thread[1];
        while (GROUP.enumerate(threads) > 0) {
            threads[0].join(20);
            if (!threads[0].isAlive()) continue;
            ThreadMXBean clock = ManagementFactory.getThreadMXBean();
            if (clock.getThreadCpuTime(threads[0].getId()) > MAX_CPU_NANOS
                    || System.nanoTime() - start > MAX_WALL_NANOS
                    || new File("output").length() > MAX_OUTPUT) return false;
        }
        return true;
    }

    private static void note(Throwable thrown) {
        while (thrown.getCause() != null) thrown = thrown.getCause();
        if (thrown instanceof Exit) {
            reply = "ended " + (((Exit) thrown).status & 255);
            return;
        }
        int line = Stream.of(thrown.getStackTrace())
            .filter(frame -> String.valueOf(frame.getFileName()).endsWith(SOURCE))
            .mapToInt(StackTraceElement::getLineNumber).findFirst().orElse(0);
        boolean isRefused = thrown instanceof LinkageError || thrown instanceof ReflectiveOperationException;
        detail = thrown.toString();
        reply = (isRefused ? "unverified " : "threw ") + Math.max(line, 0);
    }

    /** Gives the class file, or null with Jasmin's words in `detail`. */
    private static byte[] assemble(String file) throws IOException, InterruptedException {
        ByteArrayOutputStream words = new ByteArrayOutputStream();
        System.setOut(new PrintStream(words, true));
        System.setErr(System.out);
        byte[] bytes = null;
        try {
            bytes = assembleHere(file);
        } catch (InvocationTargetException failure) {
            System.out.println(failure.getCause());
        } catch (ReflectiveOperationException | LinkageError noLibrary) {
            bytes = assembleByCommand(file, words);
        }
        if (bytes == null) detail = words.toString();
        return bytes;
    }

    private static byte[] assembleHere(String file) throws IOException, ReflectiveOperationException {
        Class<?> type = Class.forName("jasmin.ClassFile");
        Object classFile = type.getConstructor().newInstance();
        InputStream source = new ByteArrayInputStream(Files.readAllBytes(Paths.get(file)));
        try {
            type.getMethod("readJasmin", InputStream.class, String.class, boolean.class)
                .invoke(classFile, source, file, true);
        } catch (NoSuchMethodException isVersionTwo) {
            type.getMethod("readJasmin", Reader.class, String.class, boolean.class)
                .invoke(classFile, new InputStreamReader(source, "UTF-8"), file, true);
        }
        if ((int) type.getMethod("errorCount").invoke(classFile) > 0) return null;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        type.getMethod("write", OutputStream.class).invoke(classFile, bytes);
        return bytes.toByteArray();
    }

    /** Jasmin exits with 0 after errors too, so only a class file shows that all went well. */
    private static byte[] assembleByCommand(String file, ByteArrayOutputStream words)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(Paths.get("."), "classes");
        Path log = folder.resolve("log");
        new ProcessBuilder("jasmin", "-g", "-d", folder.toString(), file)
            .redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
        words.write(Files.readAllBytes(log));
        try (Stream<Path> paths = Files.walk(folder)) {
            Path path = paths.filter(it -> it.toString().endsWith(".class")).findFirst().orElse(null);
            return path == null ? null : Files.readAllBytes(path);
        }
    }
}
