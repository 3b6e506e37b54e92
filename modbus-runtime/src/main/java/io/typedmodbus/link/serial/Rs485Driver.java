package io.typedmodbus.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import io.typedmodbus.link.Rs485;
import io.typedmodbus.schedule.Log;
import java.io.File;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Has a port's driver switch an RS-485 transceiver. */
final class Rs485Driver {
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private Rs485Driver() {}

  /** jSerialComm sets every flag and reads none, so the board's description supplies its own. */
  static void configure(SerialPort port, Rs485 mode) {
    port.setRs485ModeParameters(
        true,
        mode.isRtsHighWhileSending(),
        mode.hasTermination(),
        mode.receivesWhileSending() || kernelShows(port, "device/of_node/rs485-rx-during-tx"),
        micros(mode.delayBefore()),
        micros(mode.delayAfter()));
  }

  /** Rounds up to whole milliseconds, since the driver gets no more than those. */
  private static int micros(Duration delay) {
    return 1000 * (int) delay.plusNanos(999_999).toMillis();
  }

  /** jSerialComm does not tell whether the driver took the mode, so the kind of port must. */
  static void warnIfIgnored(SerialPort port, Rs485 mode) {
    String cause = null;
    if (!System.getProperty("os.name").equals("Linux")) {
      boolean plain = mode.toString().equals(Rs485.rtsHighWhileSending().toString());
      cause =
          File.separatorChar == '\\' && plain
              ? null
              : "only Linux takes its polarity, delays and flags, and only Linux and Windows have"
                  + " it";
    } else if (!kernelShows(port, "uartclk")) {
      cause = "the port is no built-in UART, and the drivers of most others have no such mode";
    }
    if (cause != null && WARNED.add(port.getSystemPortPath())) {
      Log.warn(
          port.getSystemPortPath()
              + " is unlikely to be in "
              + mode
              + " mode: "
              + cause
              + ". Leave withRs485 out for an adapter that switches by itself");
    }
  }

  private static boolean kernelShows(SerialPort port, String attribute) {
    return new File("/sys/class/tty/" + port.getSystemPortName(), attribute).exists();
  }
}
