package golden;

import static io.typedmodbus.annotation.DataType.*;
import static io.typedmodbus.annotation.Endianness.*;

import io.typedmodbus.annotation.*;
import java.util.List;

@ModbusDevice(maxRegisters = 80, unreadableInputRegisters = @Range(from = 50, to = 59))
public class Meter {
  public enum Tariff {
    @Code(1) DAY,
    @Code(2) NIGHT,
    @Fallback OTHER
  }

  /**
   * One input.
   *
   * @param pulses counted since the last reset
   */
  @ModbusBlock
  public record Channel(@InputRegister(addr = 0, type = UINT32) long pulses) {}

  /** The voltage between <b>line</b> and neutral. */
  @HoldingRegister(addr = 0, type = FLOAT32, order = BIG_ENDIAN, unit = "V")
  float voltage;

  @InputRegister(addr = 0, type = UINT32, order = WORD_SWAPPED, scale = 0.001, absent = -1)
  double current;

  @HoldingRegister(addr = 2)
  Tariff tariff;

  @Coil(addr = 0)
  private boolean relay;

  @Block(offset = 100, count = 2)
  List<Channel> channels;

  public boolean isRelay() {
    return relay;
  }

  public void setRelay(boolean relay) {
    this.relay = relay;
  }
}
