package io.typedmodbus.value;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.text.Literals;
import io.typedmodbus.text.Spelling;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The codes of an enum's constants, or their bits in a set.
 *
 * @param <E> the enum
 */
@ForGeneratedCode
@SuppressWarnings("EnumOrdinal") // only an index
public final class EnumCodes<E extends Enum<E>> {
  private static final int SMALL_CODES = 1024;

  private final Class<E> type;
  private final Map<E, Long> codes = new LinkedHashMap<>();
  private final Map<Long, E> constants = new TreeMap<>();
  // The same for a row of fields: the codes by ordinal, and the constants of small codes.
  private @Nullable Long[] byOrdinals = {};
  private @Nullable Object[] bySmallCodes = {};
  private @Nullable E fallback;
  private boolean byOrdinal;

  private EnumCodes(Class<E> type) {
    this.type = type;
  }

  /** Begins the codes of an enum. */
  public static <E extends Enum<E>> EnumCodes<E> of(Class<E> type) {
    return new EnumCodes<>(type);
  }

  /** Gives each constant its ordinal. */
  public EnumCodes<E> ordinals(E[] all) {
    for (int i = 0; i < all.length; i++) {
      code(all[i], i);
    }
    byOrdinal = true;
    return this;
  }

  /** Gives a constant its code. */
  public EnumCodes<E> code(E constant, long code) {
    codes.put(constant, code);
    constants.put(code, constant);
    byOrdinals = with(byOrdinals, constant.ordinal(), code);
    bySmallCodes =
        code >= 0 && code < SMALL_CODES ? with(bySmallCodes, (int) code, constant) : bySmallCodes;
    return this;
  }

  /** Sets what an unknown code reads as. */
  public EnumCodes<E> fallback(E constant) {
    fallback = constant;
    return this;
  }

  private static <T> @Nullable T[] with(@Nullable T[] array, int index, T item) {
    @Nullable T[] grown = index < array.length ? array : Arrays.copyOf(array, 2 * index + 1);
    grown[index] = item;
    return grown;
  }

  long codeOr(@Nullable Object value, long none) {
    Long code =
        value instanceof Enum<?> constant && constant.ordinal() < byOrdinals.length
            ? byOrdinals[constant.ordinal()]
            : null;
    return code == null ? none : code;
  }

  @Nullable Object constantOrNull(long code) {
    return code >= 0 && code < bySmallCodes.length ? bySmallCodes[(int) code] : null;
  }

  long codeOf(E constant) {
    Long code = codes.get(constant);
    if (code == null) {
      throw new IllegalArgumentException(constant + " has no code, so it cannot be sent");
    }
    return code;
  }

  /**
   * Refuses what stands for an unknown code, whose ordinal would mean something else to a device.
   */
  void checkWritable(E constant) {
    if (byOrdinal && constant.equals(fallback)) {
      throw new IllegalArgumentException(
          constant
              + " stands for an unknown code, so it cannot be written; if the device has such a"
              + " code, give all constants a @Code");
    }
  }

  E constantOf(Number code, boolean lenient) {
    E constant =
        code instanceof Long || code.doubleValue() == Math.rint(code.doubleValue())
            ? constants.get(code.longValue())
            : null;
    if (constant != null) {
      return constant;
    }
    if (lenient && fallback != null) {
      return fallback;
    }
    throw new IllegalArgumentException(
        code + " is none of the codes " + constants + "; add a constant, or mark one @Fallback");
  }

  /** Returns the constant with a name or a code. */
  E parse(String text) {
    return Literals.isNumber(text)
        ? constantOf(Literals.whole(text, Long.SIZE).longValue(), false)
        : named(text);
  }

  /** Returns the constants in a list of names, or in the bits of a number. */
  EnumSet<E> parseSet(String text) {
    if (Literals.isNumber(text)) {
      return setOf(Literals.whole(text, Long.SIZE + 1).longValue(), false);
    }
    EnumSet<E> set = EnumSet.noneOf(type);
    Literals.list(text.replace('|', ',')).forEach(name -> set.add(named(name)));
    return set;
  }

  private E named(String text) {
    Map<String, E> byName = new LinkedHashMap<>();
    codes.keySet().forEach(constant -> byName.put(constant.name(), constant));
    return requireNonNull(
        byName.get(
            Spelling.choose("constant of " + type.getSimpleName(), text.strip(), byName.keySet())));
  }

  long bitsOf(Set<E> set) {
    long bits = 0;
    for (E constant : set) {
      bits |= 1L << codeOf(constant);
    }
    return bits;
  }

  /** Bits without a constant give the fallback, if there is one, or are left out. */
  EnumSet<E> setOf(long bits, boolean lenient) {
    EnumSet<E> set = EnumSet.noneOf(type);
    for (long rest = bits; rest != 0; rest &= rest - 1) {
      long bit = Long.numberOfTrailingZeros(rest);
      if (!lenient || fallback != null || constants.containsKey(bit)) {
        set.add(constantOf(bit, lenient));
      }
    }
    return set;
  }
}
