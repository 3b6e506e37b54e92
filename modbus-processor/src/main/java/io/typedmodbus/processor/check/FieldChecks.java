package io.typedmodbus.processor.check;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.JavaType;
import io.typedmodbus.processor.model.JavaType.Kind;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.WireFormat;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.function.Predicate;

/** Checks that one field's attributes agree with each other and with its Java type. */
public final class FieldChecks {
  private final Field field;
  private final WireFormat wire;
  private final Kind kind;
  private final Predicate<String> stated;
  private final Problems problems;

  public FieldChecks(Field field, Predicate<String> stated, Problems problems) {
    this.field = field;
    this.wire = field.wire();
    this.kind = field.java().kind();
    this.stated = stated;
    this.problems = problems;
  }

  /** Returns whether the field's registers and bits are known, whatever else is wrong. */
  public boolean check() {
    if (!field.isWritable() && stated.test("writeFunction")) {
      contradiction("is read-only, but has a writeFunction", "Remove one of them");
    }
    if (field.optional() && field.property().type().isPrimitive() && !kind.isFractional()) {
      report(Problem.OPTIONAL_NOT_EXPRESSIBLE, field.name(), javaName());
    }
    if (field.table().holdsBits()) {
      return true;
    }
    if (!typeSuits()) {
      return false;
    }
    refuseMeaningless();
    if (!new SpreadChecks(field, problems).check()) {
      return false;
    }
    if (field.isWritable()
        && field.writeFunction() == WriteFunction.SINGLE
        && field.granule() > 1) {
      contradiction(
          "takes "
              + field.granule()
              + " registers, which function 06 would write one at a time, with a wrong value in"
              + " between",
          "Set writeFunction = MULTIPLE or access = READ_ONLY on it");
    }
    if (kind == Kind.CLOCK) {
      checkAbsent(16);
      return ClockChecks.check(field, problems);
    }
    if (kind == Kind.STRING) {
      checkCharset();
      checkAbsent(16);
    }
    if (!wire.isNumber()) {
      return wire.bit() < 0;
    }
    if (!bitsFit()) {
      return false;
    }
    checkAbsent(wire.valueBits());
    if (numbersAreSane()) {
      checkRange();
    }
    checkCodes();
    return true;
  }

  private boolean typeSuits() {
    boolean suits =
        switch (kind) {
          case STRING -> wire.type() == DataType.STRING;
          case BYTES -> wire.type() == DataType.BYTES;
          case CUSTOM -> true;
          case CLOCK -> wire.type() == DataType.UINT16 || wire.type() == DataType.BCD16;
          case ENUM -> wire.isNumber() && wire.type() != DataType.FLOAT16;
          case ENUM_SET, SET ->
              wire.isNumber()
                  && !wire.isFloat()
                  && !wire.type().name().startsWith("BCD")
                  && !wire.isInBase10000();
          case INSTANT ->
              wire.isNumber() && wire.type() != DataType.FLOAT32 && wire.type() != DataType.FLOAT16;
          default -> wire.isNumber();
        };
    if (!suits) {
      String fix =
          kind == Kind.CLOCK
              ? "Leave type out, or for decimal digits set it to BCD16"
              : kind == Kind.STRING || kind == Kind.BYTES
                  ? "Leave type out, or change the Java type"
                  : "Choose an integer type, or change the Java type";
      report(Problem.TYPE_MISMATCH, field.name(), javaName(), wire.type(), fix);
    }
    return suits;
  }

  private void refuseMeaningless() {
    boolean numeric = kind.isWhole() || kind.isFractional();
    refuseUnless(numeric || kind == Kind.INSTANT, "scale", "offset");
    refuseUnless(numeric, "scaleFactor", "min", "max");
    refuseUnless(
        wire.isNumber() && !wire.isFloat() && !wire.isInBase10000() && !field.java().isSequence(),
        "bit",
        "bitCount");
    refuseUnless(kind == Kind.STRING, "charset", "padding");
    refuseUnless(kind != Kind.BYTES && kind != Kind.CUSTOM, "absent");
    refuseUnless(kind != Kind.CUSTOM, "order");
    refuseUnless(kind == Kind.CLOCK, "clock");
    refuseUnless(kind != Kind.CLOCK, "length");
  }

  private void refuseUnless(boolean meaningful, String... names) {
    for (String name : names) {
      if (!meaningful && stated.test(name)) {
        contradiction(
            "has "
                + name
                + ", which means nothing for "
                + (kind == Kind.CUSTOM
                    ? "a value that a codec converts"
                    : "a " + javaName() + " held as " + wire.type()),
            "Remove " + name);
      }
    }
  }

  private void checkCharset() {
    boolean usable;
    try {
      usable = Charset.forName(wire.charset()).canEncode();
    } catch (IllegalArgumentException unknown) {
      usable = false;
    }
    if (!usable) {
      report(
          Problem.BAD_ATTRIBUTE,
          "charset",
          "a name such as UTF-8, US-ASCII or ISO-8859-1",
          "\"" + wire.charset() + "\"");
    }
  }

  private boolean bitsFit() {
    if (WireFormat.isByte(wire.type())
        && (field.java().isSequence()
            || wire.bitCount() != Byte.SIZE
            || (wire.bit() != 0 && wire.bit() != Byte.SIZE))) {
      contradiction(
          "is one byte of a register, as its type " + wire.type() + " says",
          field.java().isSequence()
              ? "Make it a byte[] and leave type out"
              : "Set bit = 8 for the high byte and nothing for the low one; for other bits use a"
                  + " 16-bit type");
      return false;
    }
    if (wire.bit() == -1) {
      if (stated.test("bitCount")) {
        contradiction("has a bitCount, but no bit at which it starts", "Set bit");
      }
      return !stated.test("bitCount");
    }
    if (wire.bit() < 0 || wire.bitCount() < 1 || wire.bitCount() > wire.typeBits() - wire.bit()) {
      report(Problem.BIT_RANGE, wire.bit(), wire.bitCount(), wire.type(), wire.typeBits() - 1);
      return false;
    }
    if (kind == Kind.BOOLEAN
        && wire.bitCount() == 1
        && wire.greatest().signum() == 0
        && wire.least().signum() == 0) {
      contradiction(
          "is one bit of a " + wire.type() + ", which leaves only its sign",
          "Use an unsigned type");
    }
    return !wire.isFloat() && !wire.isInBase10000() && !field.java().isSequence();
  }

  private void checkAbsent(int bits) {
    if (!wire.absent().isEmpty() && field.java().primitive() && !kind.isFractional()) {
      report(
          stated.test("absent") ? Problem.ABSENT_NOT_EXPRESSIBLE : Problem.ABSENT_BY_DEVICE,
          field.name(),
          javaName(),
          wire.type());
    }
    for (long pattern : wire.absent()) {
      // A negative number is its two's complement, which is also how 0xFFFFFFFF arrives.
      if (BigInteger.valueOf(pattern).bitLength() > (pattern < 0 ? bits - 1 : bits)) {
        report(Problem.ABSENT_TOO_WIDE, pattern, bits, field.name());
      }
    }
  }

  private boolean numbersAreSane() {
    int before = problems.count();
    if (wire.scale() == 0 || !Double.isFinite(wire.scale())) {
      report(
          Problem.BAD_ATTRIBUTE,
          "scale",
          "a finite number other than 0 (beware that 1 / 10 is 0)",
          wire.scale());
    }
    if (!Double.isFinite(wire.offset())) {
      report(Problem.BAD_ATTRIBUTE, "offset", "a finite number", wire.offset());
    }
    if (!(wire.min() <= wire.max())
        || wire.min() == Double.POSITIVE_INFINITY
        || wire.max() == Double.NEGATIVE_INFINITY) {
      contradiction(
          "has min = " + wire.min() + " and max = " + wire.max() + ", which no value meets",
          "Exchange or correct them");
    }
    return problems.count() == before;
  }

  private void checkRange() {
    if (kind == Kind.FLOAT && wire.type() == DataType.FLOAT64) {
      report(Problem.TYPE_TOO_SMALL, field.name(), javaName(), "every FLOAT64", "double");
    }
    if (wire.isFloat() && !kind.isWhole()) {
      return;
    }
    if (kind.isWhole()
        && (wire.isFloat()
            || wire.scale() % 1 != 0
            || wire.offset() % 1 != 0
            || !field.scaleFactor().isEmpty())) {
      report(
          Problem.TYPE_TOO_SMALL,
          field.name(),
          javaName(),
          "the fractions that " + (wire.isFloat() ? wire.type() : "its scaling") + " gives",
          "double or a BigDecimal");
      return;
    }
    BigDecimal least = scaled(wire.least()).min(scaled(wire.greatest()));
    BigDecimal greatest = scaled(wire.least()).max(scaled(wire.greatest()));
    String range = least.toPlainString() + " to " + greatest.toPlainString();
    int bits = Math.max(least.toBigInteger().bitLength(), greatest.toBigInteger().bitLength());
    if (bits > magnitudeBits()) {
      report(
          Problem.TYPE_TOO_SMALL,
          field.name(),
          javaName(),
          range + ", the range of " + wire.label(),
          kind.isFractional()
              ? "BigDecimal"
              : bits < 16 ? "short" : bits < 32 ? "int" : bits < 64 ? "long" : "BigInteger");
    }
    if (field.scaleFactor().isEmpty()
        && (wire.min() > greatest.doubleValue() || wire.max() < least.doubleValue())) {
      contradiction(
          "holds " + range + ", all outside its min and max", "Give them in engineering units");
    }
  }

  private int magnitudeBits() {
    return switch (kind) {
      case BYTE -> 7;
      case SHORT -> 15;
      case INT -> 31;
      case LONG -> 63;
      case FLOAT -> Float.MAX_EXPONENT;
      default -> Integer.MAX_VALUE;
    };
  }

  private BigDecimal scaled(BigInteger raw) {
    return new BigDecimal(raw)
        .multiply(BigDecimal.valueOf(wire.scale()))
        .add(BigDecimal.valueOf(wire.offset()))
        .stripTrailingZeros();
  }

  private void checkCodes() {
    JavaType.EnumType type = field.java().enumType();
    if (type == null) {
      return;
    }
    BigInteger least = kind.isSet() ? BigInteger.ZERO : wire.least();
    BigInteger greatest =
        kind.isSet() ? BigInteger.valueOf(wire.valueBits() - 1L) : wire.greatest();
    for (Map.Entry<String, Long> entry : type.codes().entrySet()) {
      long code = entry.getValue();
      if (BigInteger.valueOf(code).compareTo(least) < 0
          || BigInteger.valueOf(code).compareTo(greatest) > 0) {
        report(
            Problem.CODE_OUT_OF_RANGE,
            entry.getKey(),
            kind.isSet() ? "bit" : "code",
            code,
            field.name(),
            least,
            greatest,
            adviceFor(code));
        return;
      }
      if (kind.isSet() ? wire.absent().contains(1L << code) : wire.isAbsent(code)) {
        report(Problem.CODE_IS_ABSENT, entry.getKey(), field.name());
      }
    }
  }

  private String adviceFor(long code) {
    long unsigned = code == (int) code ? Integer.toUnsignedLong((int) code) : code;
    if (kind.isSet() && Long.bitCount(unsigned) == 1 && (code < 0 || code >= Long.SIZE)) {
      return "In a set, @Code is the bit's number: write @Code("
          + Long.numberOfTrailingZeros(code)
          + ")";
    }
    if (!kind.isSet()
        && code < 0
        && BigInteger.valueOf(unsigned).compareTo(wire.greatest()) <= 0
        && unsigned > 0) {
      return String.format(
          "Without an L, Java takes such a number as negative: write @Code(0x%XL)", unsigned);
    }
    return code < 0
        ? "Choose a signed type, or correct @Code"
        : "Choose a wider type, or correct @Code";
  }

  private String javaName() {
    return Names.simple(field.property().type());
  }

  private void contradiction(String cause, String fix) {
    report(Problem.CONTRADICTION, "'" + field.name() + "' " + cause, fix);
  }

  private void report(Problem problem, Object... arguments) {
    problems.add(field.element(), problem, arguments);
  }
}
