; Prints true or false.
.method private static io$print(Z)V
    .limit stack 1
    .limit locals 1
    iload_0
    invokestatic java/lang/String/valueOf(Z)Ljava/lang/String;
    invokestatic §/io$print(Ljava/lang/String;)V
    return
.end method
