package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.UINT32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.Fallback;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What reaches a device that knows nothing of the model. */
class WritesTest {
  enum Mode {
    OFF,
    ON,
    @Fallback
    UNKNOWN
  }

  enum Action {
    @Code(1)
    OPEN,
    @Code(2)
    CLOSE
  }

  static class Valve {
    @HoldingRegister(addr = 0)
    short mode;

    @HoldingRegister(addr = 1)
    short guarded;

    @HoldingRegister(addr = 2, type = INT16, scaleFactor = "factor")
    double value;

    @HoldingRegister(addr = 3)
    short factor;

    @HoldingRegister(addr = 4)
    Mode state = Mode.OFF;

    @HoldingRegister(addr = 5)
    EnumSet<Mode> flags = EnumSet.noneOf(Mode.class);

    @HoldingRegister(addr = 6, access = Access.WRITE_ONLY)
    short command;

    @HoldingRegister(addr = 7, bit = 0)
    boolean lamp;

    @HoldingRegister(addr = 7, bit = 4, bitCount = 2, access = Access.WRITE_ONLY)
    Action action = Action.CLOSE;

    @HoldingRegister(addr = 8, type = UINT32, bit = 0)
    boolean low;

    @HoldingRegister(addr = 8, type = UINT32, bit = 16)
    boolean high;

    @HoldingRegister(addr = 10)
    short unlock;
  }

  @ModbusBlock
  static class Commands {
    @HoldingRegister(addr = 0, access = Access.WRITE_ONLY)
    short start = 7;
  }

  static class Panel {
    @HoldingRegister(addr = 0, access = Access.READ_ONLY)
    short status;

    @Block(offset = 1)
    Commands commands;
  }

  @RegisterExtension final Scope scope = new Scope();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final RegisterBank bank = new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 11);

  private WritesTest_ValveProxy valve() {
    return new WritesTest_ValveProxy(scope.unit(requests, bank));
  }

  private void assertSent(String... expected) {
    assertThat(requests).containsExactlyElementsOf(Stream.of(expected).map(Hex::plain).toList());
  }

  @Test
  void aScaleFactorLandsBeforeAValueThatLiesBelowIt() {
    valve()
        .batch()
        .set(WritesTest_ValvePoints.GUARDED, (short) 1)
        .set(WritesTest_ValvePoints.FACTOR, (short) -1)
        .set(WritesTest_ValvePoints.VALUE, 50.0)
        .write();

    assertSent("06 0001 0001", "06 0003 FFFF", "06 0002 01F4");
  }

  @Test
  void writesLandInTheOrderInWhichTheyWereSet() {
    valve()
        .batch()
        .set(WritesTest_ValvePoints.MODE, (short) 1)
        .set(WritesTest_ValvePoints.UNLOCK, (short) 2)
        .set(WritesTest_ValvePoints.GUARDED, (short) 3)
        .write();

    assertSent("06 0000 0001", "06 000A 0002", "06 0001 0003");
  }

  @Test
  void aFieldThatIsSetAgainIsWrittenOnceAtItsLastPlace() {
    valve()
        .batch()
        .set(WritesTest_ValvePoints.GUARDED, (short) 1)
        .set(WritesTest_ValvePoints.UNLOCK, (short) 2)
        .set(WritesTest_ValvePoints.GUARDED, (short) 3)
        .write();

    assertSent("06 000A 0002", "06 0001 0003");
  }

  @Test
  void aFallbackIsNotWrittenBack() {
    bank.set(Table.HOLDING_REGISTERS, 4, 7, 0x201);
    WritesTest_ValveProxy valve = valve();
    Valve read = valve.readAll();
    requests.clear();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> valve.writeState(read.state))
        .withMessageContaining("UNKNOWN");
    assertThatIllegalArgumentException().isThrownBy(() -> valve.writeFlags(read.flags));
    assertThatIllegalArgumentException().isThrownBy(() -> valve.set(valve.root(), read));
    assertSent();
  }

  @Test
  void writingBackWhatWasReadLeavesCommandsOut() {
    int[] registers = {1, 2, 3, 0, 1, 1, 99, 0x11, 1, 3, 4};
    bank.set(Table.HOLDING_REGISTERS, 0, registers);
    WritesTest_ValveProxy valve = valve();

    valve.set(valve.root(), valve.readAll());

    assertThat(valve.unit().readHoldingRegisters(0, 11)).containsExactly(registers);
  }

  @Test
  void aBlockOfCommandsIsWrittenOnlyWhenItIsNamed() {
    WritesTest_PanelProxy panel = new WritesTest_PanelProxy(scope.unit(requests, bank));
    Panel read = panel.readAll();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> panel.set(panel.root(), read))
        .withMessageContaining("own points");
    panel.writeCommands(new Commands());

    assertSent("03 0000 0001", "06 0001 0007");
  }

  @Test
  void aBitLeavesTheWriteOnlyEnumBesideItAlone() {
    Valve served = new Valve();

    new WritesTest_ValveProxy(scope.unit(requests, new WritesTest_ValveRegisterMap(served)))
        .writeLamp(true);

    assertSent("16 0007 FFFE 0001");
    assertThat(List.of(served.lamp, served.action)).containsExactly(true, Action.CLOSE);
  }

  @Test
  void bitsInTwoRegistersOfANumberAreEachMasked() {
    valve()
        .batch()
        .set(WritesTest_ValvePoints.LOW, true)
        .set(WritesTest_ValvePoints.HIGH, true)
        .write();

    assertSent("16 0009 FFFE 0001", "16 0008 FFFE 0001");
  }
}
