package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.INT32;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Models whose parts depend on each other, each through its proxy against its own map. */
class AwkwardModelsTest {
  @ModbusDevice(numbering = Numbering.ONE_BASED, order = Endianness.WORD_SWAPPED)
  abstract static class Base {
    @HoldingRegister(addr = 1, type = INT32, scale = 1.0 / (1L << 31))
    double fraction;
  }

  @ModbusBlock
  @ModbusDevice(maxGap = 1)
  static class Item {
    @HoldingRegister(addr = 0, type = UINT32)
    long total;
  }

  @ModbusDevice(numbering = Numbering.ZERO_BASED, maskWrite = false)
  static class Plc extends Base {
    @HoldingRegister(addr = 2, access = Access.READ_ONLY)
    short status = 2;

    @HoldingRegister(addr = 2, bit = 0, access = Access.WRITE_ONLY)
    boolean start;

    @HoldingRegister(addr = 2, bit = 1, access = Access.WRITE_ONLY)
    boolean erase;

    @HoldingRegister(addr = 4, type = UINT16, scaleFactor = "factor")
    double value;

    @HoldingRegister(addr = 6)
    short factor;

    @HoldingRegister(addr = 8, type = UINT32)
    long flags;

    @HoldingRegister(addr = 9, type = UINT16, alias = true)
    int highFlags;

    @HoldingRegister(addr = 10, length = 2)
    private final short[] copied = new short[2];

    @HoldingRegister(addr = 12)
    private short picky;

    @HoldingRegister(addr = 20)
    short count = 2;

    @Block(offset = 21, count = 3, countFrom = "count")
    private final List<Item> items = new ArrayList<>(List.of(new Item(), new Item()));

    short[] getCopied() {
      return copied;
    }

    void setCopied(short[] values) {
      System.arraycopy(values, 0, copied, 0, 2);
    }

    short getPicky() {
      return picky;
    }

    void setPicky(short number) {
      picky = (short) Objects.checkIndex(number, 10);
    }

    void setPicky(Object wrongOverload) {
      throw new UnsupportedOperationException("called with " + wrongOverload);
    }

    List<Item> getItems() {
      return Collections.unmodifiableList(items);
    }

    void setItems(List<Item> all) {
      items.clear();
      items.addAll(all);
    }
  }

  @ModbusBlock
  record One(@HoldingRegister(addr = 0) short value) {}

  @ModbusDevice(alignment = 2, maxRegisters = 4)
  static class Aligned {
    @HoldingRegister(addr = 1)
    short count = 1;

    @Block(offset = 2, count = 4, countFrom = "count")
    List<One> ones = List.of(new One((short) 7));

    @HoldingRegister(addr = 10, length = 6)
    String text = "abcdefghijkl";
  }

  @RegisterExtension final Scope scope = new Scope();
  private final Plc plc = new Plc();
  private final AwkwardModelsTest_PlcRegisterMap map = new AwkwardModelsTest_PlcRegisterMap(plc);
  private AwkwardModelsTest_PlcProxy proxy;

  @BeforeEach
  void connect() {
    proxy = new AwkwardModelsTest_PlcProxy(scope.unit(new CopyOnWriteArrayList<>(), map));
  }

  @Test
  void inheritedFieldsAndBlocksKeepTheirNumberingOrderAndBinaryScale() {
    proxy.writeFraction(0.5);
    proxy.writeItemsTotal(0, 1);
    assertThat(Hex.ask("03 0000 0002", map)).isEqualTo(Hex.plain("03 04 0000 4000"));
    assertThat(Hex.ask("03 0015 0002", map)).isEqualTo(Hex.plain("03 04 0001 0000"));
  }

  @Test
  void aStatusIsNeverWrittenBackAsCommands() {
    proxy.writeStart(true);
    assertThat(
            List.of(
                map.get(AwkwardModelsTest_PlcPoints.START),
                map.get(AwkwardModelsTest_PlcPoints.ERASE)))
        .containsExactly(true, false);
  }

  @Test
  void aScaleFactorIsWrittenBeforeItsValueAndMustSuitIt() {
    proxy
        .batch()
        .set(AwkwardModelsTest_PlcPoints.VALUE, 12.5)
        .set(AwkwardModelsTest_PlcPoints.FACTOR, (short) -1)
        .write();
    assertThatThrownBy(() -> proxy.writeFactor((short) -4)).hasMessageContaining("exception 03");
    assertThat(proxy.readValue()).isEqualTo(12.5);
  }

  @Test
  void anAliasMayWriteAPartOfANumber() {
    proxy.writeFlags(5);
    proxy.writeHighFlags(1);
    assertThat(proxy.readFlags()).isEqualTo(0x10005);
  }

  @Test
  void settersThatCopyInPlaceLoseNothing() {
    assertThat(Hex.ask("10 000A 0003 06 0007 0008 0063", map)).isEqualTo("9004");
    assertThat(plc.getCopied()).containsOnly((short) 0);
    proxy.writePicky((short) 3);
    proxy.writeItemsTotal(1, 9);
    assertThat(proxy.readItems()).extracting(item -> item.total).containsExactly(0L, 9L);
  }

  @Test
  void aCountMayGrowWithItsItemsAndShrinkUnseen() {
    proxy
        .batch()
        .set(AwkwardModelsTest_PlcPoints.itemsTotal(2), 4L)
        .set(AwkwardModelsTest_PlcPoints.COUNT, (short) 3)
        .write();
    assertThat(proxy.readItems()).extracting(item -> item.total).containsExactly(0L, 0L, 4L);
    map.update(model -> model.count = 1);
    assertThat(proxy.readItems()).hasSize(1);
  }

  @Test
  void paddingPastTheCountAndAHalfWrittenCharacterCanBeRead() {
    AwkwardModelsTest_AlignedRegisterMap aligned =
        new AwkwardModelsTest_AlignedRegisterMap(new Aligned());
    assertThat(
            new AwkwardModelsTest_AlignedProxy(scope.unit(new CopyOnWriteArrayList<>(), aligned))
                .readOnes())
        .containsExactly(new One((short) 7));
    Hex.ask("06 000A E441", aligned);
    assertThat(Hex.ask("03 000A 0002", aligned)).isEqualTo(Hex.plain("03 04 E441 6364"));
  }
}
