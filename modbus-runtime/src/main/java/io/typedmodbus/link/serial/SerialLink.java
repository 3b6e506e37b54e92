package io.typedmodbus.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.schedule.Log;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An open serial port. */
public final class SerialLink implements Link {
  private static final int READ_TIMEOUT_MILLIS = 200;
  // Listing ports frees jSerialComm's native record of each one that is not fully open. So this
  // lock keeps listing apart from opening, and nothing is listed while a port closes.
  private static final Object RECORDS = new Object();
  // jSerialComm reports a second open within one process as "no such file".
  private static final Set<String> OPEN_HERE = ConcurrentHashMap.newKeySet();
  private static int closing;
  private static String lastListing = "not known just now";

  private final SerialPort port;
  private final Object reading = new Object();
  private final Object writing = new Object();

  private SerialLink(SerialPort port) {
    this.port = port;
  }

  public static Link open(String name, SerialSettings settings) throws IOException {
    synchronized (RECORDS) {
      NativeLibrary.load(() -> !OPEN_HERE.isEmpty());
      SerialPort port = find(name);
      if (OPEN_HERE.contains(port.getSystemPortPath())) {
        throw refusal(
            "the port is busy: this program already has it open; share one master or slave");
      }
      configure(port, settings);
      if (!port.openPort(0)) {
        throw refusal(explain(port.getLastErrorCode(), settings));
      }
      OPEN_HERE.add(port.getSystemPortPath());
      settings.rs485().ifPresent(mode -> Rs485Driver.warnIfIgnored(port, mode));
      return new SerialLink(port);
    }
  }

  private static SerialPort find(String name) throws IOException {
    try {
      // Given a missing path, jSerialComm would open the port of the same last name under /dev.
      if (!name.contains("/") || Files.exists(Path.of(name))) {
        return SerialPort.getCommPort(name);
      }
    } catch (SerialPortInvalidPortException | InvalidPathException e) {
      Log.debug("No serial port " + name + ": " + e);
    }
    throw refusal("the port does not exist");
  }

  private static void configure(SerialPort port, SerialSettings settings) {
    int parity =
        switch (settings.parity()) {
          case NONE -> SerialPort.NO_PARITY;
          case EVEN -> SerialPort.EVEN_PARITY;
          case ODD -> SerialPort.ODD_PARITY;
          case MARK -> SerialPort.MARK_PARITY;
          case SPACE -> SerialPort.SPACE_PARITY;
        };
    port.setComPortParameters(
        settings.baudRate(),
        settings.dataBits(),
        settings.stopBits() == 1 ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
        parity);
    // Only blocking writes drain; otherwise closing would discard a last broadcast.
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
        READ_TIMEOUT_MILLIS,
        0);
    port.setDTRandRTS(settings.raisesDtr(), settings.raisesRts());
    // Opening would otherwise clear an RS-485 mode that the system has set.
    settings
        .rs485()
        .ifPresentOrElse(mode -> Rs485Driver.configure(port, mode), port::disableRs485ModeControl);
  }

  private static String explain(int code, SerialSettings settings) {
    boolean windows = File.separatorChar == '\\';
    if (code == 2) {
      return "the port does not exist";
    }
    if (windows ? code == 5 || code == 32 : code == 11 || code == 16 || code == 35) {
      return "the port is busy: another program has it open";
    }
    if (!windows && (code == 1 || code == 13)) {
      return "this user is not permitted to use the port; on Linux, add the user to the port's"
          + " group, often dialout";
    }
    return "it is no serial port, or does not support " + settings + " (system error " + code + ")";
  }

  private static IOException refusal(String reason) {
    if (closing == 0) {
      List<String> ports =
          Arrays.stream(SerialPort.getCommPorts())
              .map(SerialPort::getSystemPortPath)
              .sorted()
              .toList();
      lastListing = ports.isEmpty() ? "none" : String.join(", ", ports);
    }
    return new IOException(reason + ". Serial ports on this machine: " + lastListing);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    synchronized (reading) {
      int count = port.readBytes(buffer, length, offset);
      if (count < 0) {
        throw gone();
      }
      return count;
    }
  }

  @Override
  public void write(byte[] buffer, int offset, int length) throws IOException {
    synchronized (writing) {
      // After a hang-up the port still calls itself open, and only the count tells.
      if (port.writeBytes(buffer, length, offset) != length) {
        throw gone();
      }
    }
  }

  private static IOException gone() {
    return new IOException("the port is gone; was its adapter unplugged?");
  }

  @Override
  public void close() {
    countClosing(1);
    port.closePort();
    OPEN_HERE.remove(port.getSystemPortPath());
    // A read or write that the close has cut short may still be using the record.
    synchronized (reading) {
      synchronized (writing) {
        countClosing(-1);
      }
    }
  }

  private static void countClosing(int change) {
    synchronized (RECORDS) {
      closing += change;
    }
  }
}
