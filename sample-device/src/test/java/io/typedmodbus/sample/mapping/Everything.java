package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.BCD16;
import static io.typedmodbus.annotation.DataType.FLOAT32;
import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.INT32;
import static io.typedmodbus.annotation.DataType.SIGN_MAGNITUDE16;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;
import static io.typedmodbus.annotation.Endianness.BYTE_SWAPPED;
import static io.typedmodbus.annotation.Endianness.LITTLE_ENDIAN;
import static io.typedmodbus.annotation.Endianness.WORD_SWAPPED;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.Coil;
import io.typedmodbus.annotation.DiscreteInput;
import io.typedmodbus.annotation.Fallback;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Padding;
import io.typedmodbus.annotation.RegisterCodec;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.Optional;

/** A device with a field of every kind. */
@ModbusDevice(vendorName = "Acme", productCode = "E-1", revision = "1.0", modelName = "Everything")
public class Everything {
  public enum Mode {
    @Code(0)
    OFF,
    @Code(0xA000)
    STANDBY,
    @Fallback
    OTHER
  }

  public enum Alarm {
    @Code(0)
    HOT,
    @Code(9)
    COLD
  }

  public enum Gear {
    LOW,
    HIGH
  }

  /** The GoodWe clock: a byte each from the year to the second. */
  static final class Clock implements RegisterCodec<LocalDateTime> {
    @Override
    public LocalDateTime decode(int[] words) {
      return LocalDateTime.of(
          2000 + (words[0] >> 8),
          words[0] & 255,
          words[1] >> 8,
          words[1] & 255,
          words[2] >> 8,
          words[2] & 255);
    }

    @Override
    public void encode(LocalDateTime time, int[] words) {
      words[0] = (time.getYear() - 2000) << 8 | time.getMonthValue();
      words[1] = time.getDayOfMonth() << 8 | time.getHour();
      words[2] = time.getMinute() << 8 | time.getSecond();
    }
  }

  @HoldingRegister(addr = 0)
  float voltage;

  @HoldingRegister(addr = 2, type = UINT16, scale = 0.1, min = 0, max = 50.05)
  double setPoint;

  @HoldingRegister(addr = 3, type = UINT16, scale = 0.1, absent = 0xFFFF)
  double night;

  @HoldingRegister(addr = 4, type = INT16, scale = 0.5, offset = -40, absent = -32768)
  Optional<BigDecimal> temperature = Optional.empty();

  @HoldingRegister(addr = 5)
  Mode mode = Mode.OFF;

  @HoldingRegister(addr = 6, bit = 0)
  boolean enabled;

  @HoldingRegister(addr = 6, bit = 4, bitCount = 4)
  int level;

  @HoldingRegister(addr = 6, bit = 15, access = Access.READ_ONLY)
  boolean busy;

  @HoldingRegister(addr = 7)
  EnumSet<Alarm> alarms = EnumSet.noneOf(Alarm.class);

  @HoldingRegister(addr = 8, length = 3)
  String tag = "";

  @HoldingRegister(
      addr = 11,
      length = 2,
      padding = Padding.SPACE,
      order = BYTE_SWAPPED,
      charset = "ISO-8859-1")
  String site = "";

  @HoldingRegister(addr = 13, length = 1)
  byte[] key = new byte[2];

  @HoldingRegister(addr = 14, type = INT32, order = WORD_SWAPPED, length = 2)
  int[] counts = new int[2];

  @HoldingRegister(addr = 18, type = BCD16)
  int year;

  @HoldingRegister(addr = 19, type = SIGN_MAGNITUDE16, bit = 8, bitCount = 8)
  byte inside;

  @HoldingRegister(addr = 19, type = SIGN_MAGNITUDE16, bit = 0, bitCount = 8)
  byte outside;

  @HoldingRegister(addr = 20)
  BigInteger total = BigInteger.ZERO;

  @HoldingRegister(addr = 24, type = UINT32)
  Instant since = Instant.EPOCH;

  @HoldingRegister(addr = 26, length = 3, codec = Clock.class)
  LocalDateTime clock = LocalDateTime.of(2000, 1, 1, 0, 0);

  @HoldingRegister(addr = 29, type = INT32, absent = Integer.MAX_VALUE)
  Integer spare;

  @HoldingRegister(addr = 31, type = FLOAT32)
  Gear gear = Gear.LOW;

  @HoldingRegister(addr = 33, type = INT16, scaleFactor = "exponent")
  double power;

  @HoldingRegister(addr = 34)
  short exponent;

  @HoldingRegister(addr = 35, type = UINT32, order = LITTLE_ENDIAN, bit = 17)
  boolean wide;

  @HoldingRegister(addr = 0, type = UINT32, alias = true)
  long voltageBits;

  @HoldingRegister(addr = 40, type = UINT16, access = Access.WRITE_ONLY)
  int command;

  @HoldingRegister(addr = 40, type = UINT16, access = Access.READ_ONLY)
  int status;

  @HoldingRegister(addr = 41, type = UINT16, access = Access.WRITE_ONLY)
  int secret;

  @Coil(addr = 0)
  boolean relay;

  @Coil(addr = 1, length = 10)
  boolean[] outputs = new boolean[10];

  @DiscreteInput(addr = 0)
  boolean alarm;

  @InputRegister(addr = 0)
  float getDoubled() {
    return 2 * voltage;
  }
}
