package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.line.Monitor;
import io.typedmodbus.pdu.Request;
import java.util.Locale;

/** Logs a link or a unit once as it goes down, and once as it comes back. */
final class Outages {
  private final String name;
  private final Monitor monitor;
  private boolean quiet;
  private boolean secondMasterLogged;
  private long downSince = Line.NEVER;
  // A link that opens only to be closed again is not back until it has carried an answer.
  private boolean needsAnswer;

  Outages(MasterSettings settings, Monitor monitor) {
    this.name = settings.name();
    this.monitor = monitor;
    this.quiet = !settings.inBackground();
  }

  void linkFailed(Failure failure, boolean thoughItOpens, long now) {
    needsAnswer |= thoughItOpens;
    // A first attempt that fails is thrown to its caller.
    if (downSince == Line.NEVER && !quiet) {
      downSince = now;
      monitor.warn("The link to " + name + " is down: " + failure.detail());
    }
  }

  void opened(long now) {
    quiet = false;
    if (!needsAnswer) {
      linkWorks(now);
    }
  }

  void linkWorks(long now) {
    if (downSince != Line.NEVER) {
      monitor.inform("The link to " + name + " is back" + after(now - downSince));
      downSince = Line.NEVER;
      needsAnswer = false;
    }
  }

  /**
   * Logs the first request that is heard from another master, and returns the failure it causes.
   */
  Failure secondMaster(int unit, Request<?> request) {
    String news =
        "second master asked unit "
            + unit
            + " to "
            + request
            + ", so replies cannot be told apart; a bus takes one master, so remove the other or"
            + " share the bus through a gateway";
    if (!secondMasterLogged) {
      secondMasterLogged = true;
      monitor.warn("On " + name + ", a " + news);
    }
    return Failure.malformed("a " + news);
  }

  void unitDown(int unit) {
    monitor.warn(
        "Unit " + unit + " at " + name + " is down: two calls in a row got no usable answer");
  }

  void unitBack(int unit, long absence) {
    monitor.inform("Unit " + unit + " at " + name + " is back" + after(absence));
  }

  private static String after(long nanos) {
    return String.format(Locale.ROOT, " after %.1f s", nanos / 1e9);
  }
}
