; Prints a string.
.method private static io$print(Ljava/lang/String;)V
    .limit stack 2
    .limit locals 1
    getstatic §/io$out Ljava/io/Writer;
    aload_0
    invokevirtual java/io/Writer/write(Ljava/lang/String;)V
    return
.end method
