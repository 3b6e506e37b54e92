package io.typedmodbus.value;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Every type and order against a computation that shares nothing with the codecs. */
class CodecTest {
  private static final Map<Endianness, List<String>> LETTERS =
      Map.of(
          Endianness.BIG_ENDIAN, List.of("AB", "ABCD", "ABCDEF", "ABCDEFGH"),
          Endianness.WORD_SWAPPED, List.of("AB", "CDAB", "EFCDAB", "GHEFCDAB"),
          Endianness.BYTE_SWAPPED, List.of("BA", "BADC", "BADCFE", "BADCFEHG"),
          Endianness.LITTLE_ENDIAN, List.of("BA", "DCBA", "FEDCBA", "HGFEDCBA"));

  private static byte[] onWire(byte[] mostSignificantFirst, Endianness order) {
    String letters = LETTERS.get(order).get(mostSignificantFirst.length / 2 - 1);
    byte[] wire = new byte[letters.length()];
    IntStream.range(0, wire.length)
        .forEach(i -> wire[i] = mostSignificantFirst[letters.charAt(i) - 'A']);
    return wire;
  }

  private static <T> void assertConverts(Codec<T> codec, byte[] wire, int exponent, T value) {
    assertThat(codec.decode(wire, 0, exponent)).isEqualTo(value);
    byte[] encoded = new byte[wire.length];
    codec.encode(value, encoded, 0, exponent);
    assertThat(encoded).isEqualTo(wire);
  }

  @Property(seed = "21", tries = 5000)
  void everyTypeInEveryOrder(@ForAll DataType type, @ForAll Endianness order, @ForAll long bits) {
    Matcher name = Pattern.compile("(.*\\D)(\\d+)").matcher(type.name());
    net.jqwik.api.Assume.that(name.matches());
    int size = Integer.parseInt(name.group(2)) / 8;
    byte[] bytes = Arrays.copyOfRange(ByteBuffer.allocate(8).putLong(bits).array(), 8 - size, 8);
    byte[] wire = onWire(size == 1 ? new byte[] {0, bytes[0]} : bytes, order);
    Format format = Format.of(type, order);
    switch (name.group(1)) {
      case "INT" -> assertConverts(format.toLong(), wire, 0, new BigInteger(bytes).longValue());
      case "UINT" -> assertConverts(format.toBigInteger(), wire, 0, new BigInteger(1, bytes));
      case "BCD" -> {
        String digits = HexFormat.of().formatHex(bytes).replaceAll("[a-f]", "9");
        assertConverts(
            format.toLong(),
            onWire(HexFormat.of().parseHex(digits), order),
            0,
            Long.parseLong(digits));
      }
      case "MOD10K" -> {
        ByteBuffer digits = ByteBuffer.wrap(bytes);
        long value = 0;
        for (int at = 0; at < size; at += 2) {
          digits.putChar(at, (char) (digits.getChar(at) % 10_000));
          value = 10_000 * value + digits.getChar(at);
        }
        assertConverts(format.toLong(), onWire(bytes, order), 0, value);
      }
      case "SIGN_MAGNITUDE" -> {
        bytes[size - 1] |= 1;
        assertConverts(
            format.toLong(),
            onWire(bytes, order),
            0,
            new BigInteger(1, bytes).clearBit(8 * size - 1).longValue() * (bytes[0] < 0 ? -1 : 1));
      }
      default -> {
        // No NaN, whose bits a conversion may change.
        bytes[1] &= 0x7F;
        if (size == 2) {
          bytes[0] &= ~0x04;
          int exponent = (bytes[0] >> 2) & 0x1F;
          int fraction = ByteBuffer.wrap(bytes).getChar() & 0x3FF;
          float value = Math.scalb(exponent == 0 ? 2f * fraction : 1024f + fraction, exponent - 25);
          assertConverts(format.toFloat(), onWire(bytes, order), 0, bytes[0] < 0 ? -value : value);
        } else if (size == 4) {
          assertConverts(
              format.toFloat(), onWire(bytes, order), 0, ByteBuffer.wrap(bytes).getFloat());
        } else {
          assertConverts(
              format.toDouble(), onWire(bytes, order), 0, ByteBuffer.wrap(bytes).getDouble());
        }
      }
    }
  }

  @Property(seed = "22", tries = 20_000)
  void scalingIsDecimal(
      @ForAll int raw,
      @ForAll @IntRange(min = 1, max = 999) int digits,
      @ForAll @IntRange(max = 5) int places,
      @ForAll @IntRange(min = -3, max = 3) int exponent,
      @ForAll boolean shifted) {
    BigDecimal scale = BigDecimal.valueOf(digits, places);
    BigDecimal offset = new BigDecimal(shifted ? "-273.15" : "0");
    String exact =
        BigDecimal.valueOf(raw).multiply(scale).scaleByPowerOfTen(exponent).add(offset).toString();
    Format format =
        Format.of(DataType.INT32, Endianness.BIG_ENDIAN)
            .scale(Double.parseDouble(scale.toString()))
            .offset(offset.doubleValue());
    byte[] wire = ByteBuffer.allocate(4).putInt(raw).array();
    assertConverts(format.toDouble(), wire, exponent, Double.parseDouble(exact));
    assertThat(format.toFloat().decode(wire, 0, exponent)).isEqualTo(Float.parseFloat(exact));
    assertThat(format.toBigDecimal().decode(wire, 0, exponent)).isEqualByComparingTo(exact);
  }

  @Property(seed = "23", tries = 5000)
  void writingRoundsTheDecimalHalfUp(
      @ForAll @IntRange(min = -327_000, max = 327_000) int hundredths) {
    BigDecimal value = BigDecimal.valueOf(hundredths, 2);
    Format format = Format.of(DataType.INT16, Endianness.BIG_ENDIAN).scale(0.1);
    byte[] wire = new byte[4];
    format.toDouble().encode(value.doubleValue(), wire, 0, 0);
    format.toFloat().encode(value.floatValue(), wire, 2, 0);
    short steps = value.movePointRight(1).setScale(0, RoundingMode.HALF_UP).shortValueExact();
    assertThat(wire).isEqualTo(ByteBuffer.allocate(4).putShort(steps).putShort(steps).array());
  }

  @Property(seed = "24", tries = 3000)
  void aBitRangeLeavesItsNeighbours(
      @ForAll Endianness order,
      @ForAll int before,
      @ForAll @IntRange(max = 24) int bit,
      @ForAll @IntRange(max = 255) int value) {
    byte[] wire = onWire(ByteBuffer.allocate(4).putInt(before).array(), order);
    Codec<Integer> codec = Format.of(DataType.UINT32, order).bits(bit, 8).toInt();
    assertThat(codec.decode(wire, 0, 0)).isEqualTo((before >>> bit) & 255);
    codec.encode(value, wire, 0, 0);
    assertThat(wire)
        .isEqualTo(
            onWire(
                ByteBuffer.allocate(4).putInt((before & ~(255 << bit)) | value << bit).array(),
                order));
  }
}
