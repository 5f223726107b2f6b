.class public Batch
.super java/lang/Object
.field public static status I

.method public static main([Ljava/lang/String;)V
    .limit stack 2
    .limit locals 1
{CALLS}
    return
.end method

; Prints the last program's status between two `@`, which no program prints.
.method private static report()V
    .limit stack 3
    .limit locals 0
    getstatic java/lang/System/out Ljava/io/PrintStream;
    ldc "@"
    invokevirtual java/io/PrintStream/append(Ljava/lang/CharSequence;)Ljava/io/PrintStream;
    dup
    getstatic Batch/status I
    invokevirtual java/io/PrintStream/print(I)V
    ldc "@"
    invokevirtual java/io/PrintStream/append(Ljava/lang/CharSequence;)Ljava/io/PrintStream;
    invokevirtual java/io/PrintStream/flush()V
    iconst_0
    putstatic Batch/status I
    return
.end method
