; Reads the next word. At the end of the input it fails, with a message that starts as given.
.method private static io$readWord(Ljava/lang/String;)Ljava/lang/String;
    .limit stack 6
    .limit locals 3
    getstatic §/io$out Ljava/io/Writer;
    invokevirtual java/io/Writer/flush()V
    getstatic §/io$in Ljava/io/Reader;
    ifnonnull Open
    ; Only the byte order mark of UTF-16 starts with 254 or 255.
    getstatic java/lang/System/in Ljava/io/InputStream;
    dup
    dup
    iconst_1
    invokevirtual java/io/InputStream/mark(I)V
    invokevirtual java/io/InputStream/read()I
    istore_2
    invokevirtual java/io/InputStream/reset()V
    ldc "UTF-8"
    astore_1
    iload_2
    sipush 254
    if_icmplt Decode
    ldc "UTF-16"
    astore_1
Decode:
    new java/io/BufferedReader
    dup
    new java/io/InputStreamReader
    dup
    getstatic java/lang/System/in Ljava/io/InputStream;
    aload_1
    invokespecial java/io/InputStreamReader/<init>(Ljava/io/InputStream;Ljava/lang/String;)V
    invokespecial java/io/BufferedReader/<init>(Ljava/io/Reader;)V
    putstatic §/io$in Ljava/io/Reader;
Open:
    new java/lang/StringBuilder
    dup
    invokespecial java/lang/StringBuilder/<init>()V
    astore_1
Next:
    getstatic §/io$in Ljava/io/Reader;
    invokevirtual java/io/Reader/read()I
    istore_2
    ; The end, a control character, a space or a byte order mark ends a word.
    iload_2
    bipush 32
    if_icmple Blank
    iload_2
    ldc 65279
    if_icmpeq Blank
    aload_1
    iload_2
    i2c
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    pop
    goto Next
Blank:
    aload_1
    invokevirtual java/lang/StringBuilder/length()I
    ifne Done
    iload_2
    ifge Next
    aload_0
    ldc ", but the input has ended"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    bipush 30
    invokestatic §/io$fail(Ljava/lang/String;I)V
Done:
    aload_1
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    areturn
.end method
