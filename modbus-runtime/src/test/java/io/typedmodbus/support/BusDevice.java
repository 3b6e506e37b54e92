package io.typedmodbus.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusException;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The devices on a serial bus, written without the library. Each register holds its own address.
 * They take functions 03 and 06, one request at a time.
 */
public final class BusDevice {
  /** A request, and the reply that it is owed. */
  public record Asked(int unit, int function, int address, int value, String reply) {}

  /** Decides what to send, and may take its time. */
  public interface Conduct {
    String answer(Asked request) throws Exception;
  }

  public final PtyPair line;
  public final Peer peer;
  public final List<Asked> heard = new CopyOnWriteArrayList<>();
  public volatile Conduct conduct = Asked::reply;
  private final Scope scope;

  public BusDevice(Scope scope) throws Exception {
    this.scope = scope;
    this.line = scope.own(new PtyPair());
    this.peer = scope.own(line.farPeer());
    assertThat(scope.fork(this::serve)).isNotDone();
  }

  public ModbusMaster master(UnaryOperator<MasterBuilder> settings) {
    return master("9600 8N1", settings);
  }

  public ModbusMaster master(String port, UnaryOperator<MasterBuilder> settings) {
    return scope.own(settings.apply(ModbusMaster.serial(line.near, port)).open());
  }

  private Void serve() throws Exception {
    while (true) {
      String request = peer.take(8);
      int[] words = Hex.words(request);
      int unit = words[0] >> 8;
      int function = words[0] & 0xFF;
      String values =
          IntStream.range(words[1], words[1] + (function == 3 ? words[2] : 0))
              .mapToObj("%04X"::formatted)
              .collect(Collectors.joining());
      String reply =
          function == 3
              ? Hex.rtu("%02X 03 %02X".formatted(unit, values.length() / 2) + values)
              : request;
      Asked asked = new Asked(unit, function, words[1], words[2], reply);
      heard.add(asked);
      peer.send(conduct.answer(asked));
    }
  }

  /** Returns a register's value, or -1 if the call fails. */
  public static int read(ModbusUnit unit, int address) {
    try {
      return unit.readHoldingRegisters(address, 1)[0];
    } catch (ModbusException e) {
      return -1;
    }
  }

  public static List<Integer> readEach(ModbusUnit unit, int first, int last) {
    return IntStream.rangeClosed(first, last).mapToObj(address -> read(unit, address)).toList();
  }
}
