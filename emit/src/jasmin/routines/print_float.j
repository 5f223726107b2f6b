; Prints a float with the shortest digits, which Float.toString finds only from Java 19 on.
.method private static io$print(F)V
    .limit stack 2
    .limit locals 2
    fload_0
    invokestatic java/lang/Float/toString(F)Ljava/lang/String;
    astore_1
    ; Six plain digits are never too many, and the values without digits need no search either.
    aload_1
    ldc "-?([0-9.]{3,7}|Infinity|NaN)"
    invokevirtual java/lang/String/matches(Ljava/lang/String;)Z
    ifne Print
    fload_0
    fconst_0
    fcmpl
    ifgt Digits
    ldc "-"
    invokestatic §/io$print(Ljava/lang/String;)V
Digits:
    fload_0
    invokestatic java/lang/Math/abs(F)F
    invokestatic §/io$shortest(F)Ljava/math/BigDecimal;
    invokestatic §/io$format(Ljava/math/BigDecimal;)Ljava/lang/String;
    astore_1
Print:
    aload_1
    invokestatic §/io$print(Ljava/lang/String;)V
    return
.end method

; The nearest of the shortest decimals, of two digits or more, that read back as a positive float.
.method private static io$shortest(F)Ljava/math/BigDecimal;
    .limit stack 5
    .limit locals 4
    new java/math/BigDecimal
    dup
    fload_0
    f2d
    invokespecial java/math/BigDecimal/<init>(D)V
    astore_1
    iconst_2
    istore_2
Try:
    aload_1
    new java/math/MathContext
    dup
    iload_2
    getstatic java/math/RoundingMode/HALF_EVEN Ljava/math/RoundingMode;
    invokespecial java/math/MathContext/<init>(ILjava/math/RoundingMode;)V
    invokevirtual java/math/BigDecimal/round(Ljava/math/MathContext;)Ljava/math/BigDecimal;
    dup
    astore_3
    invokevirtual java/math/BigDecimal/toString()Ljava/lang/String;
    invokestatic java/lang/Float/parseFloat(Ljava/lang/String;)F
    fload_0
    fcmpl
    ifeq Found
    ; Above a power of two floats lie further apart, so the farther decimal may do.
    aload_1
    new java/math/MathContext
    dup
    iload_2
    getstatic java/math/RoundingMode/UP Ljava/math/RoundingMode;
    invokespecial java/math/MathContext/<init>(ILjava/math/RoundingMode;)V
    invokevirtual java/math/BigDecimal/round(Ljava/math/MathContext;)Ljava/math/BigDecimal;
    dup
    astore_3
    invokevirtual java/math/BigDecimal/toString()Ljava/lang/String;
    invokestatic java/lang/Float/parseFloat(Ljava/lang/String;)F
    fload_0
    fcmpl
    ifeq Found
    iinc 2 1
    goto Try
Found:
    aload_3
    invokevirtual java/math/BigDecimal/stripTrailingZeros()Ljava/math/BigDecimal;
    areturn
.end method

; A positive decimal in Java's format: plain from 0.001 to below 1.0E7.
.method private static io$format(Ljava/math/BigDecimal;)Ljava/lang/String;
    .limit stack 3
    .limit locals 3
    aload_0
    invokevirtual java/math/BigDecimal/precision()I
    aload_0
    invokevirtual java/math/BigDecimal/scale()I
    isub
    iconst_1
    isub
    istore_1
    ldc ""
    astore_2
    iload_1
    bipush -3
    if_icmplt Scientific
    iload_1
    bipush 7
    if_icmplt Plain
Scientific:
    aload_0
    iload_1
    invokevirtual java/math/BigDecimal/movePointLeft(I)Ljava/math/BigDecimal;
    astore_0
    ldc "E"
    iload_1
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    astore_2
Plain:
    aload_0
    aload_0
    invokevirtual java/math/BigDecimal/scale()I
    iconst_1
    invokestatic java/lang/Math/max(II)I
    invokevirtual java/math/BigDecimal/setScale(I)Ljava/math/BigDecimal;
    invokevirtual java/math/BigDecimal/toPlainString()Ljava/lang/String;
    aload_2
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    areturn
.end method
