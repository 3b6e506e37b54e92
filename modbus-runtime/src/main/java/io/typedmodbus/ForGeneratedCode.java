package io.typedmodbus;

/**
 * Marks what is public only so that generated code can call it. Do not call it yourself: it stays
 * compatible with code that the processor wrote, and with nothing else.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface ForGeneratedCode {}
