package io.typedmodbus.support;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** What the library logs during a test. */
public final class Logs extends Handler implements AutoCloseable {
  private static final Logger LOGGER = Logger.getLogger("io.typedmodbus");

  private final List<String> lines = new CopyOnWriteArrayList<>();

  public Logs() {
    LOGGER.addHandler(this);
  }

  /** Returns the lines that name something, each with its level first. */
  public List<String> about(Object subject) {
    return lines.stream().filter(line -> line.contains(subject.toString())).toList();
  }

  @Override
  public void publish(LogRecord record) {
    lines.add(record.getLevel() + " " + record.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    LOGGER.removeHandler(this);
  }
}
