package io.typedmodbus.ports;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.link.Rs485;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The modem lines and RS-485 flags that reach a port's driver. */
class PortSettingsTest {
  @RegisterExtension final Scope scope = new Scope();

  public static void main(String[] args) {
    SerialSettings settings = SerialSettings.parse(PtyPair.SETTINGS);
    ModbusMaster.serial(
            args[0],
            switch (args[1]) {
              case "no DTR" -> settings.withDtr(false);
              case "no RTS" -> settings.withRts(false);
              default ->
                  settings.withRs485(
                      Rs485.rtsLowWhileSending().withTermination().withReceiveWhileSending());
            })
        .open()
        .close();
  }

  /**
   * DTR is 0x2 and RTS 0x4. The flags are enabled, RTS after sending, receiving and termination.
   */
  @ParameterizedTest
  @CsvSource({"no DTR, modem lines 0x4", "no RTS, modem lines 0x2", "flags, rs485 flags 0x35"})
  void reachTheDriver(String setting, String asked, @TempDir Path work) throws Exception {
    assertThat(PortSpy.watch(work, PortSettingsTest.class, scope.own(new PtyPair()).near, setting))
        .contains(asked);
  }
}
