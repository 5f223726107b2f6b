; Reads the next word as a float.
.method private static io$readFloat()F
    .limit stack 2
    .limit locals 1
    ldc "expected a float"
    invokestatic §/io$readWord(Ljava/lang/String;)Ljava/lang/String;
    astore_0
    aload_0
    ldc "{FLOAT_PATTERN}"
    invokevirtual java/lang/String/matches(Ljava/lang/String;)Z
    ifeq Junk
    aload_0
    invokestatic java/lang/Float/parseFloat(Ljava/lang/String;)F
    freturn
Junk:
    ldc "expected a float in the input, found `"
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc "`"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    bipush 30
    invokestatic §/io$fail(Ljava/lang/String;I)V
    fconst_0
    freturn
.end method
