package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.UINT16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BlocksTest {
  abstract static class Identified<T> {
    @HoldingRegister(addr = 0)
    T id;
  }

  @ModbusBlock
  static class Phase {
    @HoldingRegister(addr = 0)
    short volts;

    @HoldingRegister(addr = 1)
    short amps;

    @HoldingRegister(addr = 2)
    short watts;

    @HoldingRegister(addr = 3)
    short vars;
  }

  @ModbusBlock
  record Cell(@HoldingRegister(addr = 0, type = UINT16, scaleFactor = "factor") double volts) {}

  static class Rack extends Identified<Short> {
    @HoldingRegister(addr = 1)
    short factor = -1;

    @HoldingRegister(addr = 2)
    short count = 2;

    @Block(offset = 3)
    Phase mains;

    @Block(offset = 7, count = 2)
    Phase[] feeds;

    @Block(offset = 15, count = 3, countFrom = "count")
    List<Cell> cells = List.of(new Cell(3.3), new Cell(3.4));
  }

  @RegisterExtension final Scope scope = new Scope();
  private final Rack rack = new Rack();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private BlocksTest_RackProxy proxy;

  @BeforeEach
  void connect() {
    // What follows the last cell belongs to something else, as the next SunSpec model does.
    proxy =
        new BlocksTest_RackProxy(
            scope.unit(
                requests,
                new BlocksTest_RackRegisterMap(rack, 100),
                new RegisterBank().set(Table.HOLDING_REGISTERS, 117, 999)),
            100);
  }

  @Test
  void blocksLieAtTheirOffsets() {
    proxy.writeId((short) 7);
    proxy.writeMainsAmps((short) 5);
    proxy.writeFeedsWatts(1, (short) 6);
    proxy.writeCellsVolts(1, 3.7);
    assertThat(proxy.unit().readHoldingRegisters(100, 18))
        .containsExactly(7, 0xFFFF, 2, 0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 6, 0, 33, 37, 999);
    assertThat(rack.cells).containsExactly(new Cell(3.3), new Cell(3.7));
    assertThat(proxy.readAll()).usingRecursiveComparison().isEqualTo(rack);
  }

  @Test
  void aWholeBlockIsWrittenInOneRequest() {
    Phase phase = new Phase();
    phase.vars = 9;
    proxy.writeMains(phase);
    assertThat(requests).containsExactly(Hex.plain("10 0067 0004 08 0000 0000 0000 0009"));
    assertThat(proxy.readMains().vars).isEqualTo((short) 9);
  }

  @Test
  void aCountedBlockFollowsItsRegister() {
    assertThat(proxy.readCells()).hasSize(2);
    assertThatThrownBy(() -> proxy.readCellsVolts(2))
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("counts only 2");
    assertThatThrownBy(() -> proxy.writeCellsVolts(2, 1)).hasMessageContaining("counts only 2");
    assertThatIllegalArgumentException().isThrownBy(() -> proxy.readCellsAt(3));
    proxy.writeCount((short) 1);
    assertThat(proxy.readCells()).containsExactly(new Cell(3.3));
    proxy.writeCount((short) 3);
    assertThat(proxy.readCells()).endsWith(new Cell(0));
    assertThatThrownBy(() -> proxy.writeCount((short) 4)).hasMessageContaining("exception 03");
    synchronized (rack) {
      rack.count = 4;
    }
    assertThatThrownBy(proxy::readAll).hasMessageContaining("raise count in @Block");
  }
}
