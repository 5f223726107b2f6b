; Calls one program after another. Each one's output is followed by its status between two NULs.
.class public Batch
.super java/lang/Object
.field public static status I

.method public static main([Ljava/lang/String;)V
    .limit stack 1
    .limit locals 1
{CALLS}
    return
.end method

; Makes a string the standard input of the next program.
.method private static feed(Ljava/lang/String;)V
    .limit stack 3
    .limit locals 1
    new java/io/ByteArrayInputStream
    dup
    aload_0
    invokevirtual java/lang/String/getBytes()[B
    invokespecial java/io/ByteArrayInputStream/<init>([B)V
    invokestatic java/lang/System/setIn(Ljava/io/InputStream;)V
    return
.end method

.method private static report()V
    .limit stack 5
    .limit locals 0
    getstatic java/lang/System/out Ljava/io/PrintStream;
    dup
    iconst_0
    invokevirtual java/io/PrintStream/print(C)V
    dup
    getstatic Batch/status I
    invokevirtual java/io/PrintStream/print(I)V
    dup
    iconst_0
    invokevirtual java/io/PrintStream/print(C)V
    invokevirtual java/io/PrintStream/flush()V
    iconst_0
    putstatic Batch/status I
    return
.end method
