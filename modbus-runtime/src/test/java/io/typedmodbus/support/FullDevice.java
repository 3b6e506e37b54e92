package io.typedmodbus.support;

import io.typedmodbus.pdu.DeviceIdentification;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.FileRecord;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.slave.UnitsBuilder;
import java.util.Arrays;
import java.util.List;

/**
 * Handlers that between them answer every function, with the data of the specification's examples.
 */
public final class FullDevice implements SlaveHandler {
  public static final VendorFunction REVERSE =
      VendorFunction.of(0x41, LengthRule.countWordAt(0), LengthRule.countWordAt(0))
          .withMaxDataLength(1200);

  public final RegisterBank bank = new RegisterBank();
  public final RegisterBank[] files = new RegisterBank[5];

  public volatile boolean busy;

  public FullDevice() {
    bank.add(Table.COILS, 0, 1100)
        .add(Table.DISCRETE_INPUTS, 0, 2000)
        .add(Table.HOLDING_REGISTERS, 0, 200)
        .add(Table.INPUT_REGISTERS, 0, 200)
        .add(Table.COILS, 2000, 2000);
    bank.set(Table.COILS, 0x13, bits("1011001111010110101"))
        .set(Table.DISCRETE_INPUTS, 0xC4, bits("0011010111011011101011"));
    bank.set(Table.HOLDING_REGISTERS, 0x6B, 0x22B, 0, 0x64)
        .set(Table.HOLDING_REGISTERS, 3, 0xFE, 0xACD, 1, 3, 0xD, 0xFF)
        .set(Table.INPUT_REGISTERS, 8, 10);
    Arrays.setAll(files, file -> new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 200));
    files[4].set(Table.HOLDING_REGISTERS, 1, 0x0DFE, 0x20);
    files[3].set(Table.HOLDING_REGISTERS, 9, 0x33CD, 0x40);
  }

  private static int[] bits(String digits) {
    return digits.chars().map(digit -> digit - '0').toArray();
  }

  public <B extends UnitsBuilder<B>> B serve(B builder) {
    return builder.unit(1, bank, this, SlaveHandler.of(REVERSE, FullDevice::reverse));
  }

  private static byte[] reverse(byte[] data) {
    byte[] reversed = data.clone();
    for (int i = 2; i < data.length; i++) {
      reversed[i] = data[data.length + 1 - i];
    }
    return reversed;
  }

  @Override
  public boolean serves(Table table, int address) {
    return false;
  }

  @Override
  public int readExceptionStatus() {
    return 0x6D;
  }

  @Override
  public boolean isBusy() {
    return busy;
  }

  @Override
  public byte[] reportServerId() {
    return Hex.bytes("2A FF 4F4B");
  }

  @Override
  public int[] readFileRecord(FileRange range) {
    return fileOf(range).get(Table.HOLDING_REGISTERS, range.record(), range.count());
  }

  @Override
  public void writeFileRecords(List<FileRecord> records) {
    List<RegisterBank> targets = records.stream().map(record -> fileOf(record.range())).toList();
    for (int i = 0; i < targets.size(); i++) {
      targets
          .get(i)
          .set(Table.HOLDING_REGISTERS, records.get(i).range().record(), records.get(i).values());
    }
  }

  private RegisterBank fileOf(FileRange range) {
    if (range.file() >= files.length || range.record() + range.count() > 200) {
      throw Refusal.illegalAddress();
    }
    return files[range.file()];
  }

  @Override
  public int[] readFifoQueue(int address) {
    return address == 0x4DE ? new int[] {0x1B8, 0x1284} : new int[address % 40];
  }

  @Override
  public DeviceIdentification deviceIdentification() {
    return DeviceIdentification.of("Acme", "M-1", "2.11")
        .with(4, "Meter")
        .with(0x80, "x".repeat(200))
        .with(0x81, "y".repeat(200));
  }
}
