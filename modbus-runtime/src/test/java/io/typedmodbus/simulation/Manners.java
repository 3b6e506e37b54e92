package io.typedmodbus.simulation;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.Quirk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The quirks that all devices of one bus have, and the options that a master needs for them. */
final class Manners {
  final Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);
  private boolean otherStart;
  int busyRetries;
  boolean oneRequestAConnection;

  private final World world;

  Manners(World world) {
    this.world = world;
  }

  void choose(MasterBuilder builder, Bus bus, int units, long transaction) {
    List<Quirk> possible = new ArrayList<>(List.of(Quirk.WRITE_ECHO));
    // With several units, a late reply without its unit id could be any one's.
    if (units == 1 || bus.numbered) {
      possible.add(Quirk.UNIT_ID);
    }
    switch (bus.framing) {
      case TCP -> possible.add(world.oneOf(Quirk.MBAP_LENGTH, Quirk.TRAILING_BYTES));
      case RTU -> possible.add(Quirk.SWAPPED_CRC);
      case ASCII -> otherStart = world.chose("other start", world.chance(0.5));
    }
    if (bus.framing == Framing.TCP && !bus.numbered) {
      quirks.add(Quirk.TRANSACTION_ID);
    }
    possible.stream().filter(quirk -> world.chance(0.5)).forEach(quirks::add);
    busyRetries = world.chose("busyRetries", world.oneOf(0, 2, 10));
    builder.tolerate(world.chose("quirks", quirks).toArray(Quirk[]::new)).busyRetries(busyRetries);
    if (otherStart) {
      builder.asciiReplyStart('>');
    }
    if (bus.medium == Medium.CONNECTION && world.chance(0.5)) {
      oneRequestAConnection = world.chose("one request a connection", world.chance(0.5));
      builder.closeWhenIdle(
          Duration.ofNanos(oneRequestAConnection ? 0 : world.between(1, 4 * transaction)));
      if (oneRequestAConnection) {
        builder.maxInFlight(1);
      }
    }
  }

  byte[] encode(Frame reply, Framing framing) {
    byte[] pdu = reply.pdu().clone();
    if (quirks.contains(Quirk.WRITE_ECHO) && (pdu[0] == 0x06 || pdu[0] == 0x10)) {
      Arrays.fill(pdu, 1, pdu[0] == 0x06 ? 3 : 5, (byte) 0);
    }
    if (quirks.contains(Quirk.TRAILING_BYTES)) {
      pdu = Arrays.copyOf(pdu, pdu.length + 1 + world.random.nextInt(3));
    }
    byte[] frame =
        new Frame(
                quirks.contains(Quirk.TRANSACTION_ID) ? 0 : reply.id(),
                quirks.contains(Quirk.UNIT_ID) ? 0 : reply.unit(),
                pdu)
            .encode(framing);
    if (quirks.contains(Quirk.MBAP_LENGTH)) {
      frame[5] = (byte) (frame[5] + world.oneOf(-1, 1, 6));
    }
    if (otherStart) {
      frame[0] = '>';
    }
    return swapped(frame);
  }

  /** Returns whether a device would take an RTU request for intact. */
  boolean understands(Frame request, byte[] bytes) {
    return !quirks.contains(Quirk.SWAPPED_CRC)
        || Arrays.equals(swapped(request.encode(Framing.RTU)), bytes);
  }

  private byte[] swapped(byte[] frame) {
    if (quirks.contains(Quirk.SWAPPED_CRC)) {
      byte last = frame[frame.length - 1];
      frame[frame.length - 1] = frame[frame.length - 2];
      frame[frame.length - 2] = last;
    }
    return frame;
  }
}
