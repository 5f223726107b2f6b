; Runs the program on a thread of its own, for the sake of a stack of 128 MiB.
.method public static main([Ljava/lang/String;)V
    .limit stack 7
    .limit locals 1
    new java/lang/Thread
    dup
    aconst_null
    new §
    dup
    invokespecial §/<init>()V
    ldc "program"
    ldc 134217728
    i2l
    invokespecial java/lang/Thread/<init>(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V
    invokevirtual java/lang/Thread/start()V
    return
.end method

; The thread needs an object to run.
.method private <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method

; Opens the output, initialises the globals, calls main, and gives each error its exit status.
.method public run()V
    .limit stack 7
    .limit locals 1
    .catch java/lang/ArithmeticException from Start to End using Division
    .catch java/lang/ArrayIndexOutOfBoundsException from Start to End using Index
    .catch java/lang/StackOverflowError from Start to End using Stack
    .catch java/lang/OutOfMemoryError from Start to End using Memory
    .catch java/io/IOException from Start to End using Stream
    new java/io/BufferedWriter
    dup
    new java/io/OutputStreamWriter
    dup
    new java/io/FileOutputStream
    dup
    getstatic java/io/FileDescriptor/out Ljava/io/FileDescriptor;
    invokespecial java/io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V
    ; Each character of a literal is one byte of UTF-8 already.
    ldc "ISO-8859-1"
    invokespecial java/io/OutputStreamWriter/<init>(Ljava/io/OutputStream;Ljava/lang/String;)V
    invokespecial java/io/BufferedWriter/<init>(Ljava/io/Writer;)V
    putstatic §/io$out Ljava/io/Writer;
Start:
{ENTRY}
    getstatic §/io$out Ljava/io/Writer;
    invokevirtual java/io/Writer/flush()V
End:
    return
Division:
    pop
    ldc "division by zero"
    bipush 27
    goto Fail
Index:
    pop
    ldc "an index is out of range for its array"
    bipush 28
    goto Fail
Stack:
    pop
    ldc "stack overflow"
    bipush 30
    goto Fail
Memory:
    pop
    ldc "out of memory"
    bipush 30
    goto Fail
Stream:
    invokevirtual java/lang/Object/toString()Ljava/lang/String;
    ; A reader such as `head` closes the pipe when it has seen enough.
    dup
    ldc "Broken pipe"
    invokevirtual java/lang/String/endsWith(Ljava/lang/String;)Z
    ifeq Failed
    return
Failed:
    bipush 19
Fail:
    invokestatic §/io$fail(Ljava/lang/String;I)V
    return
.end method

; Writes out what was printed, then the message, and exits with the status.
.method private static io$fail(Ljava/lang/String;I)V
    .limit stack 3
    .limit locals 2
    .catch java/io/IOException from Flush to Tell using Lost
Flush:
    getstatic §/io$out Ljava/io/Writer;
    invokevirtual java/io/Writer/flush()V
Tell:
    getstatic java/lang/System/err Ljava/io/PrintStream;
    ldc "error: "
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc "\n"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc "UTF-8"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokevirtual java/io/OutputStream/write([B)V
    iload_1
    invokestatic java/lang/System/exit(I)V
    return
Lost:
    pop
    goto Tell
.end method
