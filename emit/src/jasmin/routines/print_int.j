; Prints an int.
.method private static io$print(I)V
    .limit stack 1
    .limit locals 1
    iload_0
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokestatic §/io$print(Ljava/lang/String;)V
    return
.end method
