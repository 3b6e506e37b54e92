package io.typedmodbus.schedule;

import java.util.function.Consumer;

/** The library's one logger. */
public final class Log {
  private static final System.Logger LOGGER = System.getLogger("io.typedmodbus");

  private Log() {}

  public static boolean isOn(System.Logger.Level level) {
    return LOGGER.isLoggable(level);
  }

  public static void at(System.Logger.Level level, String message) {
    LOGGER.log(level, message);
  }

  public static void debug(String message) {
    LOGGER.log(System.Logger.Level.DEBUG, message);
  }

  public static void warn(String message) {
    LOGGER.log(System.Logger.Level.WARNING, message);
  }

  public static void warn(String message, Throwable cause) {
    LOGGER.log(System.Logger.Level.WARNING, message, cause);
  }

  /** Calls a user's listener, whose failure must not become ours. */
  public static <T> void notify(String what, Consumer<? super T> listener, T event) {
    try {
      listener.accept(event);
    } catch (Throwable e) {
      warn(what + " threw; carrying on", e);
    }
  }
}
