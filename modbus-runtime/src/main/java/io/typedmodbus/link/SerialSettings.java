package io.typedmodbus.link;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.pdu.internal.Check;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The speed and character format of a serial port. Immutable. */
public final class SerialSettings {
  /** The parity bit of each character. */
  public enum Parity {
    /** No parity bit. */
    NONE,
    /** The default of the specification. */
    EVEN,
    /** Odd parity. */
    ODD,
    /** Always 1. */
    MARK,
    /** Always 0. */
    SPACE
  }

  private static final String GAP = "[\\h,;:/_-]";
  private static final String PARITY = "(?<%s>n(?:one)?|e(?:ven)?|o(?:dd)?|m(?:ark)?|s(?:pace)?)";
  private static final Pattern TEXT =
      Pattern.compile(
          String.join(
              "",
              "\\h*(?<baud>\\d{1,9})(?:\\h*(?:baud|bps|bd))?(?:" + GAP + "+(?:",
              "(?<data>\\d)" + GAP + "*" + PARITY.formatted("parity") + "|",
              PARITY.formatted("parityFirst") + GAP + "*(?<dataLast>\\d)",
              ")" + GAP + "*(?<stop>\\d))?\\h*"),
          Pattern.CASE_INSENSITIVE);

  private final int baudRate;
  private final int dataBits;
  private final Parity parity;
  private final int stopBits;
  private final @Nullable Rs485 rs485;
  private final boolean dtr;
  private final boolean rts;

  private SerialSettings(
      int baudRate,
      int dataBits,
      Parity parity,
      int stopBits,
      @Nullable Rs485 rs485,
      boolean dtr,
      boolean rts) {
    this.baudRate = Check.range("the baud rate", baudRate, 50, 12_000_000);
    this.dataBits = Check.range("the number of data bits", dataBits, 7, 8);
    this.parity = requireNonNull(parity, "parity");
    this.stopBits = Check.range("the number of stop bits", stopBits, 1, 2);
    this.rs485 = rs485;
    this.dtr = dtr;
    this.rts = rts;
  }

  /** Returns settings with 7 or 8 data bits and 1 or 2 stop bits. */
  public static SerialSettings of(int baudRate, int dataBits, Parity parity, int stopBits) {
    return new SerialSettings(baudRate, dataBits, parity, stopBits, null, true, true);
  }

  /**
   * Reads settings as people write them: "9600 8E1", "9600,8,N,1", "19200-8n2" or "9600,N,8,1". A
   * baud rate alone means 8E1, the specification's default for RTU. For ASCII that is 7E1, which
   * must be written out.
   *
   * @throws IllegalArgumentException if the text is none of these
   */
  public static SerialSettings parse(String text) {
    Matcher match = TEXT.matcher(text.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "\""
              + text
              + "\" is no serial setting; write the baud rate, data bits (7 or 8), parity (N, E, O,"
              + " M or S) and stop bits (1 or 2), as in \"9600 8E1\"");
    }
    int baudRate = Integer.parseInt(match.group("baud"));
    if (match.group("stop") == null) {
      return of(baudRate, 8, Parity.EVEN, 1);
    }
    boolean usualOrder = match.group("data") != null;
    char letter = match.group(usualOrder ? "parity" : "parityFirst").charAt(0);
    return of(
        baudRate,
        Integer.parseInt(match.group(usualOrder ? "data" : "dataLast")),
        Parity.values()["NEOMS".indexOf(Character.toUpperCase(letter))],
        Integer.parseInt(match.group("stop")));
  }

  /** Returns a copy that has the port's driver switch an RS-485 transceiver with RTS. */
  public SerialSettings withRs485(Rs485 mode) {
    return new SerialSettings(
        baudRate, dataBits, parity, stopBits, requireNonNull(mode, "mode"), dtr, rts);
  }

  /** Returns a copy that says whether DTR is raised on opening, as it is unless told. */
  public SerialSettings withDtr(boolean raised) {
    return new SerialSettings(baudRate, dataBits, parity, stopBits, rs485, raised, rts);
  }

  /** Returns a copy that says whether RTS is raised on opening, as it is unless told. */
  public SerialSettings withRts(boolean raised) {
    return new SerialSettings(baudRate, dataBits, parity, stopBits, rs485, dtr, raised);
  }

  /** Returns whether DTR is raised on opening. */
  public boolean raisesDtr() {
    return dtr;
  }

  /** Returns whether RTS is raised on opening. */
  public boolean raisesRts() {
    return rts;
  }

  /** Returns the bits a second. */
  public int baudRate() {
    return baudRate;
  }

  /** Returns 7 or 8. */
  public int dataBits() {
    return dataBits;
  }

  /** Returns the parity. */
  public Parity parity() {
    return parity;
  }

  /** Returns 1 or 2. */
  public int stopBits() {
    return stopBits;
  }

  /** Returns the RS-485 mode; without one, the port keeps the mode that it has. */
  public Optional<Rs485> rs485() {
    return Optional.ofNullable(rs485);
  }

  /** Returns how long one character takes on the line. */
  public Duration characterTime() {
    int bits = 1 + dataBits + (parity == Parity.NONE ? 0 : 1) + stopBits;
    return Duration.ofSeconds(bits).dividedBy(baudRate);
  }

  /** Returns the silence kept before a frame: 3.5 characters, or 1750 µs above 19200 baud. */
  public Duration frameGap() {
    return baudRate > 19_200
        ? Duration.ofNanos(1_750_000)
        : characterTime().multipliedBy(7).dividedBy(2);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SerialSettings that && toString().equals(that.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** Returns text such as "9600 8E1". */
  @Override
  public String toString() {
    return baudRate
        + " "
        + dataBits
        + parity.name().charAt(0)
        + stopBits
        + (rs485 == null ? "" : " " + rs485)
        + (dtr ? "" : " DTR off")
        + (rts ? "" : " RTS off");
  }
}
