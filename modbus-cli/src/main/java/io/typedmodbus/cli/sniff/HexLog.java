package io.typedmodbus.cli.sniff;

import io.typedmodbus.frame.Framing;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log of frames, as sniffers and libraries write them: hex bytes at the ends of lines, or ASCII
 * frames.
 */
public final class HexLog {
  private static final Pattern ASCII_FRAME =
      Pattern.compile("(?<![\\w:]):\\p{XDigit}{6,}(?=\\s|\\\\r|$|['\"<])");
  private static final Pattern TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d|\\d\\d:\\d\\d:\\d\\d[.,]\\d+|^\\W*\\d+\\.\\d+");
  private static final Pattern BREAK = Pattern.compile("[\\s,\\[\\]<>{}'\"|=]+|(?=\\\\x)");
  private static final Pattern BYTES =
      Pattern.compile(
          "(?:0[xX]|\\\\x|\\$)(\\p{XDigit}{1,2})|((?:\\p{XDigit}{2})++)[hH]?|(\\p{XDigit}{2}(?:[:-]\\p{XDigit}{2}){3,}+)");
  private static final String END = "\u0003";
  private static final int SAMPLE = 200;

  // By their numbers.
  private final NavigableMap<Integer, byte[]> lines = new TreeMap<>();

  public HexLog(String text) {
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      byte[] bytes = bytesOf(line.replaceFirst("(^|\\s)(#|//).*", ""));
      number++;
      if (bytes.length > 0) {
        lines.put(number, bytes);
      }
    }
    if (lines.isEmpty()) {
      throw new IllegalArgumentException(
          "the log has no hex bytes; its lines should end in bytes such as 01 03 00 00 00 02 C4"
              + " 0B");
    }
  }

  /** Takes the longest run of bytes, since a time or a length may stand before or after it. */
  private static byte[] bytesOf(String line) {
    Matcher ascii = ASCII_FRAME.matcher(line);
    if (ascii.find()) {
      return (ascii.group() + "\r\n").getBytes(StandardCharsets.US_ASCII);
    }
    String longest = "";
    StringBuilder run = new StringBuilder();
    boolean afterWords = false;
    boolean singly = true;
    for (String word : BREAK.split(TIME.matcher(line).replaceAll(" time ") + " " + END, -1)) {
      Matcher hex = BYTES.matcher(word.replaceFirst("^[A-Za-z]*[G-Zg-z][A-Za-z]*:(?=.)", ""));
      if (hex.matches()) {
        singly &= hex.group(2) == null || hex.group(2).length() == 2;
        run.append(
            hex.group(1) != null
                ? "0".repeat(2 - hex.group(1).length()) + hex.group(1)
                : hex.group(2) != null ? hex.group(2) : hex.group(3).replaceAll("[:-]", ""));
      } else if (!word.isEmpty()) {
        // Among words, a number such as 9600 is no part of a frame.
        boolean isData = run.length() >= 8 || (word.equals(END) && (!afterWords || singly));
        afterWords = true;
        singly = true;
        longest = isData && run.length() >= longest.length() ? run.toString() : longest;
        run.setLength(0);
      }
    }
    return HexFormat.of().parseHex(longest);
  }

  /** Returns the framing that leaves the least of the first lines unexplained. */
  public Framing framing() {
    return Stream.of(Framing.RTU, Framing.TCP, Framing.ASCII)
        .min(Comparator.comparingInt(this::noiseIn))
        .orElseThrow();
  }

  private int noiseIn(Framing framing) {
    AtomicInteger noise = new AtomicInteger();
    play(
        lines.headMap(lines.firstKey() + SAMPLE),
        framing,
        new Pairer.Listener() {
          @Override
          public void exchange(@Nullable Message request, @Nullable Message reply) {}

          @Override
          public void noise(String when, byte[] bytes) {
            noise.addAndGet(bytes.length);
          }
        });
    return noise.get();
  }

  public void play(Framing framing, Pairer.Listener listener) {
    play(lines, framing, listener);
  }

  private static void play(Map<Integer, byte[]> lines, Framing framing, Pairer.Listener listener) {
    Pairer pairer = new Pairer(framing, listener);
    for (Map.Entry<Integer, byte[]> line : lines.entrySet()) {
      // A line may hold a part of a frame, or several. One that is a whole frame had silence around
      // it.
      boolean whole = pairer.isOneFrame(line.getValue());
      if (whole) {
        pairer.silence();
      }
      pairer.hear("line " + line.getKey(), line.getValue());
      if (whole) {
        pairer.silence();
      }
    }
    pairer.end();
  }
}
