package io.typedmodbus.sample;

import static io.typedmodbus.annotation.DataType.INT64;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.Padding;
import io.typedmodbus.annotation.RegisterCodec;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Optional;

/**
 * The Schneider iEM3255 meter, with the numbers of its manual, which count from 1.
 *
 * @param name what the installer called the meter
 * @param madeOn the date of manufacture
 * @param neutralCurrent empty where no neutral is wired
 */
@ModbusDevice(numbering = Numbering.ONE_BASED)
public record Iem3255(
    @HoldingRegister(addr = 30, length = 20, padding = Padding.SPACE, access = Access.READ_ONLY)
        String name,
    @HoldingRegister(addr = 132, length = 4, codec = PackedDate.class, access = Access.READ_ONLY)
        LocalDateTime madeOn,
    @HoldingRegister(addr = 3006, absent = 0xFFC00000L, unit = "A", access = Access.READ_ONLY)
        Optional<Float> neutralCurrent,
    @HoldingRegister(addr = 3110, unit = "Hz", access = Access.READ_ONLY) float frequency,
    @HoldingRegister(addr = 3204, type = INT64, unit = "Wh", access = Access.READ_ONLY)
        long energy) {

  /** Schneider's date and time in four registers. */
  public static final class PackedDate implements RegisterCodec<LocalDateTime> {
    private static final int FIRST_YEAR = 2000;

    @Override
    public LocalDateTime decode(int[] registers) {
      return LocalDateTime.of(
              FIRST_YEAR + (registers[0] & 0x7F),
              (registers[1] >> 8) & 0x0F,
              registers[1] & 0x1F,
              (registers[2] >> 8) & 0x1F,
              registers[2] & 0x3F)
          .plus(Duration.ofMillis(registers[3]));
    }

    @Override
    public void encode(LocalDateTime time, int[] registers) {
      if (time.getYear() < FIRST_YEAR || time.getYear() > FIRST_YEAR + 0x7F) {
        throw new IllegalArgumentException(
            "the year must be 2000 to 2127, but is " + time.getYear());
      }
      registers[0] = time.getYear() - FIRST_YEAR;
      registers[1] =
          time.getMonthValue() << 8 | time.getDayOfWeek().getValue() << 5 | time.getDayOfMonth();
      registers[2] = time.getHour() << 8 | time.getMinute();
      registers[3] = time.getSecond() * 1000 + time.getNano() / 1_000_000;
    }
  }
}
