package io.typedmodbus.cli.explore;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.cli.show.Text;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Shows what a few registers might mean, beside the annotation that reads them so. It only reads.
 */
public final class Probe {
  private static final String NUMBERING =
      "These addresses count from 0; in a ONE_BASED class, add 1.\n";
  private static final int[] POWERS = {0, -1, -2, -3, 1, -4, 2, 3};
  private static final int RANKED = 10;

  private record Candidate(double distance, BigDecimal value, String declaration) {}

  private Probe() {}

  /** Returns the readings of the registers at an address, the plausible ones first. */
  public static String describe(ModbusUnit unit, Table table, int address, int count) {
    int[] registers = read(unit, table, address, count);
    Map<Boolean, List<List<String>>> rows =
        Meaning.allOf(registers).stream()
            .collect(
                Collectors.partitioningBy(
                    Meaning::plausible,
                    Collectors.mapping(
                        meaning ->
                            List.of(
                                meaning.value().toString(), meaning.declaration(table, address, 0)),
                        Collectors.toList())));
    String unlikely = Text.align(requireNonNull(rows.get(false)));
    return heading(table, address, registers)
        + "\nPlausible readings\n"
        + Text.align(requireNonNull(rows.get(true))).indent(2)
        + (unlikely.isEmpty()
            ? ""
            : "\nLess likely: very large or very small\n" + unlikely.indent(2))
        + "\n"
        + NUMBERING
        + "If an integer is ten or a hundred times the device's display, add scale = 0.1 or 0.01,"
        + " and make the field a double.\n";
  }

  /**
   * Returns the readings at an address and its neighbours that come nearest to a value. Of equals,
   * the plainer comes first.
   */
  public static String rank(ModbusUnit unit, Table table, int address, int count, double expected) {
    List<Candidate> candidates = new ArrayList<>();
    StringBuilder headings = new StringBuilder();
    List<ModbusException> refusals = new ArrayList<>();
    for (int at :
        IntStream.of(address, address - 1, address + 1)
            .filter(at -> at >= 0 && at <= 0xFFFF)
            .toArray()) {
      try {
        int[] registers = read(unit, table, at, count);
        headings.append(heading(table, at, registers));
        Meaning.allOf(registers)
            .forEach(meaning -> nearest(meaning, table, at, expected).ifPresent(candidates::add));
      } catch (LinkException e) {
        throw e;
      } catch (ModbusException e) {
        refusals.add(e);
      }
    }
    if (headings.length() == 0) {
      throw refusals.get(0);
    }
    List<List<String>> rows = new ArrayList<>(List.of(List.of("value", "off by", "field")));
    candidates.stream()
        .sorted(Comparator.comparingDouble(Candidate::distance))
        .limit(RANKED)
        .forEach(
            each ->
                rows.add(
                    List.of(
                        Text.of(each.value),
                        expected == 0
                            ? ""
                            : String.format(
                                Locale.ROOT, "%.2f%%", 100 * each.distance / Math.abs(expected)),
                        each.declaration)));
    return headings
        + "\nNearest to "
        + Text.of(BigDecimal.valueOf(expected).stripTrailingZeros())
        + "\n"
        + Text.align(rows).indent(2)
        + "\n"
        + NUMBERING
        + "Several can fit by chance; probe again when the value has changed.\n";
  }

  private static Optional<Candidate> nearest(
      Meaning meaning, Table table, int address, double expected) {
    if (!(meaning.value() instanceof Number number) || !Double.isFinite(number.doubleValue())) {
      return Optional.empty();
    }
    return IntStream.of(POWERS)
        .limit(expected == 0 || number.doubleValue() * expected < 0 ? 1 : POWERS.length)
        .mapToObj(
            power -> {
              BigDecimal value = new BigDecimal(number.toString()).scaleByPowerOfTen(power);
              return new Candidate(
                  Math.abs(value.doubleValue() - expected),
                  value,
                  meaning.declaration(table, address, power));
            })
        .min(Comparator.comparingDouble(Candidate::distance));
  }

  private static String heading(Table table, int address, int[] registers) {
    return table.describe(address, registers.length)
        + ": "
        + Arrays.stream(registers).mapToObj("%04X"::formatted).collect(Collectors.joining(" "))
        + "\n";
  }

  /**
   * Asks for fewer registers while the device refuses, since the value may end before the count.
   */
  private static int[] read(ModbusUnit unit, Table table, int address, int most) {
    for (int count = Math.min(most, 0x10000 - address);
        ;
        count = Integer.highestOneBit(count - 1)) {
      try {
        return table == Table.INPUT_REGISTERS
            ? unit.readInputRegisters(address, count)
            : unit.readHoldingRegisters(address, count);
      } catch (DeviceException e) {
        if (count == 1
            && e.code() == ExceptionCode.ILLEGAL_DATA_ADDRESS
            && address > 30_000
            && address < 50_000) {
          throw new ModbusException(
              e.getMessage()
                  + " If "
                  + address
                  + " is a MODICON number, its address on the wire is "
                  + (address - 1) % 10_000
                  + ".",
              false,
              e);
        }
        if (count == 1
            || (e.code() != ExceptionCode.ILLEGAL_DATA_ADDRESS
                && e.code() != ExceptionCode.ILLEGAL_DATA_VALUE)) {
          throw e;
        }
      }
    }
  }
}
