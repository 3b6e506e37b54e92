package io.typedmodbus.master;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.locator.Locator;
import io.typedmodbus.link.locator.Options;
import io.typedmodbus.link.wire.Address;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.text.Literals;

/** Makes a master's builder from one value of a configuration. */
final class MasterLocators {
  private static final Options<MasterBuilder> OPTIONS =
      new Options<MasterBuilder>()
          .duration("timeout", MasterBuilder::timeout)
          .duration("responseTimeout", MasterBuilder::responseTimeout)
          .duration("frameSilence", MasterBuilder::frameSilence)
          .duration("pauseAfterConnect", MasterBuilder::pauseAfterConnect)
          .duration("pauseBetweenRequests", MasterBuilder::pauseBetweenRequests)
          .duration("pauseAfterTimeout", MasterBuilder::pauseAfterTimeout)
          .duration("pauseAfterBroadcast", MasterBuilder::pauseAfterBroadcast)
          .duration("restAtMost", MasterBuilder::restAtMost)
          .duration("closeWhenIdle", MasterBuilder::closeWhenIdle)
          .integer("readRetries", MasterBuilder::readRetries)
          .integer("writeRetries", MasterBuilder::writeRetries)
          .integer("busyRetries", MasterBuilder::busyRetries)
          .integer("maxInFlight", MasterBuilder::maxInFlight)
          .integer("maxQueued", MasterBuilder::maxQueued)
          .integer("localPort", MasterBuilder::localPort)
          .flag("verifyHostName", MasterBuilder::verifyHostName)
          .toggle("echo", MasterBuilder::echo)
          .toggle("tolerateUnitId", MasterBuilder::tolerateUnitId)
          .toggle("tolerateTransactionId", MasterBuilder::tolerateTransactionId)
          .names("tlsProtocols", MasterBuilder::tlsProtocols)
          .names("tlsCipherSuites", MasterBuilder::tlsCipherSuites)
          .constant("framing", Framing.values(), MasterBuilder::framing)
          .backoff((builder, pauses) -> builder.reconnectBackoff(pauses.get(0), pauses.get(1)))
          .constants("tolerate", "quirk", Quirk.values(), MasterBuilder::tolerate)
          .text("asciiReplyStart", (builder, value) -> builder.asciiReplyStart(characterOf(value)));

  private MasterLocators() {}

  static MasterBuilder builder(String text) {
    return OPTIONS.build(text, MasterLocators::begin);
  }

  private static MasterBuilder begin(Locator link, SerialSettings serial) {
    return switch (link.transport) {
      case TCP -> tcp(link, 1);
      case TLS -> tcp(link, 1).tls(Locator.defaultTls());
      case LISTEN -> tcp(link, 0).listening();
      case UDP ->
          new MasterBuilder(Route.udp(Address.of(link.place, link.port, 1), 0), link.framing);
      case SERIAL -> new MasterBuilder(Route.serial(link.place, serial), link.framing);
    };
  }

  private static MasterBuilder tcp(Locator link, int lowestPort) {
    return new MasterBuilder(
        Route.tcp(Address.of(link.place, link.port, lowestPort)), link.framing);
  }

  private static char characterOf(String value) {
    if (value.length() != 1) {
      throw Literals.refusal(value, "single character");
    }
    return value.charAt(0);
  }
}
