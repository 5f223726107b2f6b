; Reads the next word as an int.
.method private static io$readInt()I
    .limit stack 2
    .limit locals 1
    .catch java/lang/NumberFormatException from Parse to Junk using TooLarge
    ldc "expected an int"
    invokestatic §/io$readWord(Ljava/lang/String;)Ljava/lang/String;
    astore_0
    aload_0
    ldc "{INT_PATTERN}"
    invokevirtual java/lang/String/matches(Ljava/lang/String;)Z
    ifeq Junk
Parse:
    aload_0
    invokestatic java/lang/Integer/parseInt(Ljava/lang/String;)I
    ireturn
Junk:
    ldc "expected an int in the input, found `"
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc "`"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    bipush 30
    invokestatic §/io$fail(Ljava/lang/String;I)V
    iconst_0
    ireturn
TooLarge:
    pop
    goto Junk
.end method
